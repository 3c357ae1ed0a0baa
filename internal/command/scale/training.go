package scale

import (
	"cmp"
	"sync"

	"freightbid/policy"
)

// trainingCost is what a policy's net costs to train, in the units of episodeCost. A
// net serves all seeds of a size, so only the shard's first cell of that size pays.
func (s *Study) trainingCost(f *fleet, spec policy.Spec, index int) float64 {
	trains := s.Settings.ValueNet == nil && (spec.Name == policy.ValuePolicy || spec.Name == policy.ValueRollout) ||
		s.Settings.DispatchNet == nil && spec.Name == policy.DispatchPolicy
	if !trains || index%s.SeedCount >= s.Shard.Stride() {
		return 0
	}
	const longEpisode, perTender = 1250, 8 // longer episodes are fewer in proportion
	return float64(cmp.Or(s.Settings.TrainingEpisodes, policy.DefaultTrainingEpisodes)) * min(f.tenders, longEpisode) * perTender
}

// trainingRelay passes a trainer's progress on to the step that pays for it, whichever
// of the seeds has set the training off.
type trainingRelay struct {
	mutex    sync.Mutex
	listener func(share float64)
}

func (r *trainingRelay) listen(listener func(share float64)) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.listener = listener
}

func (r *trainingRelay) report(done, total int) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.listener != nil {
		r.listener(float64(done) / float64(max(total, 1)))
	}
}
