package marginal

import (
	"math"

	"freightbid/engine"
)

// longEpisode is the tenders from which an episode counts as more than one.
const longEpisode = 1250

// stage is a part of training on one size of fleet.
type stage struct {
	*practice
	method
	share   float64 // of the episodes
	rate    float64 // the learning rate of its first step, which falls in a line to zero
	replays bool    // or else it takes one step for each batch, on that batch alone
}

// stages returns the course of training for a model.
func stages(model *engine.Model, dispatch engine.Dispatch) ([]stage, error) {
	large, err := newPractice(model, maxTenders)
	if err != nil {
		return nil, err
	}
	if dispatch == engine.RuleDispatch {
		// The published results of value_policy depend on every one of these numbers.
		m := method{thresholdNoise: 0.2, epsilon: 0.02, lambda: 0.5, stayLambda: 0.5}
		return []stage{{practice: large, method: m, share: 1, rate: 0.006}}, nil
	}

	// A truck may be passed over many times between loads, so errors cross those samples whole.
	m := method{thresholdNoise: 0.1, epsilon: 0.005, swapMargin: 0.15, lambda: 0.5, stayLambda: 1}
	first := stage{practice: large, method: m, share: 1, rate: 0.003, replays: true}
	if large.tenders < 2*longEpisode {
		return []stage{first}, nil
	}
	// A large fleet's episodes are few for their cost, so the net learns on a small fleet
	// and then adjusts to the large one. It sees counts in proportion to the fleet.
	second := first
	first.share, second.share, second.rate = 0.5, 0.5, first.rate/2
	first.practice, err = newPractice(model, longEpisode)
	return []stage{first, second}, err
}

// PracticeModels returns the models whose streams a net for this one is trained on.
func PracticeModels(model *engine.Model, dispatch engine.Dispatch) ([]*engine.Model, error) {
	course, err := stages(model, dispatch)
	if err != nil {
		return nil, err
	}
	var models []*engine.Model
	for _, s := range course {
		models = append(models, s.model)
	}
	return models, nil
}

// Episodes returns how many episodes [Train] plays when asked for a number of them.
func Episodes(model *engine.Model, dispatch engine.Dispatch, asked int) (played int) {
	course, _ := stages(model, dispatch) // training reports an error
	for _, s := range course {
		if s.practice != nil {
			played += batch * s.batches(asked)
		}
	}
	return played
}

// batches is the stage's part of a number of episodes.
func (s *stage) batches(episodes int) int {
	return int(math.Ceil(float64(episodes) * s.share / max(s.tenders/longEpisode, 1) / batch))
}

// work is the tenders of one of its episodes, in hundreds.
func (s *stage) work() int { return int(s.tenders/100) + 1 }
