package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// lineup is the fleet of a practice episode. It says which trucks are first and
// second in line for a tender, which is all that differs between learning under the
// assignment rule and under free dispatch.
type lineup interface {
	reset(trucks []engine.Truck) error
	// firstTwo returns nil for a place that no truck fills. What it returns is valid
	// until its next call.
	firstTwo(t *engine.Tender) (first, second *soa.Assignment)
	apply(a *soa.Assignment)
}

// ruleLineup orders trucks by when they would finish, as the engine does.
type ruleLineup struct {
	model         *engine.Model
	fleet         *soa.Fleet
	branch        soa.Fleet
	first, second soa.Assignment
}

func (r *ruleLineup) reset(trucks []engine.Truck) (err error) {
	r.fleet, err = r.model.NewFleet(trucks)
	return err
}

func (r *ruleLineup) firstTwo(t *engine.Tender) (first, second *soa.Assignment) {
	if !r.fleet.Best(&t.Job, &r.first) || r.first.After.Free > soa.MaxHour {
		return nil, nil
	}
	r.branch.Borrow(r.fleet)
	r.branch.Apply(&r.first)
	if !r.branch.Best(&t.Job, &r.second) || r.second.Before.ID == r.first.Before.ID {
		return &r.first, nil
	}
	return &r.first, &r.second
}

func (r *ruleLineup) apply(a *soa.Assignment) { r.fleet.Apply(a) }

// surplusLineup orders trucks by their surplus, as a [Dispatcher] does.
type surplusLineup struct{ *search }

func (s surplusLineup) reset(trucks []engine.Truck) error {
	s.index.reset(trucks)
	return nil
}

func (s surplusLineup) firstTwo(t *engine.Tender) (first, second *soa.Assignment) {
	switch s.run(t); len(s.found) {
	case 0:
		return nil, nil
	case 1:
		return &s.best.Assignment, nil
	}
	return &s.best.Assignment, &s.runnerUp.Assignment
}

func (s surplusLineup) apply(a *soa.Assignment) { s.index.move(&a.After) }
