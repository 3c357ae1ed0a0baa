package soa

import "slices"

// Tape is a run of jobs to be accepted in order, each with its profit.
type Tape struct {
	// A tape for the legal hours keeps its jobs on ticks, which makes the teacher
	// about 5% faster.
	onTicks  bool
	jobs     []Job
	tickJobs []tickJob
	profits  []float64
}

// Reset empties the tape, keeping its memory, and readies it for fleets like f.
func (t *Tape) Reset(f *Fleet) {
	t.onTicks = f != nil && f.shared != nil && f.config.Rules.legalHours()
	t.jobs, t.tickJobs, t.profits = t.jobs[:0], t.tickJobs[:0], t.profits[:0]
}

// Len returns the number of jobs.
func (t *Tape) Len() int { return len(t.profits) }

// Add appends a job.
func (t *Tape) Add(job *Job, profit float64) {
	if t.profits = append(t.profits, profit); t.onTicks {
		t.newTickJob().set(job)
	} else {
		t.jobs = append(t.jobs, *job)
	}
}

// newTickJob appends a job to be filled in where it lies. Copying one whose fields were
// just written would stall the processor.
func (t *Tape) newTickJob() *tickJob {
	n := len(t.tickJobs)
	t.tickJobs = slices.Grow(t.tickJobs, 1)[:n+1]
	return &t.tickJobs[n]
}

// tickJob is a [Job] whose times lie on ticks.
type tickJob struct {
	origin, destination                    Market
	hour                                   Ticks
	pickupEarliest, pickupLatest           Ticks
	deliveryEarliest, deliveryLatest       Ticks
	deadhead, loading, linehaul, unloading Ticks
}

func (t *tickJob) set(j *Job) {
	exact := func(h Hours) Ticks { return Ticks(h * TicksPerHour) }
	t.origin, t.destination, t.hour = j.Origin, j.Destination, exact(j.Hour)
	t.pickupEarliest, t.pickupLatest = exact(j.PickupEarliest), exact(j.PickupLatest)
	t.deliveryEarliest, t.deliveryLatest = exact(j.DeliveryEarliest), exact(j.DeliveryLatest)
	t.deadhead, t.loading, t.linehaul, t.unloading = exact(j.Deadhead), exact(j.Loading), exact(j.Linehaul), exact(j.Unloading)
}

func (t *tickJob) inHours() Job {
	return Job{
		Origin: t.origin, Destination: t.destination, Hour: t.hour.Hours(),
		PickupEarliest: t.pickupEarliest.Hours(), PickupLatest: t.pickupLatest.Hours(),
		DeliveryEarliest: t.deliveryEarliest.Hours(), DeliveryLatest: t.deliveryLatest.Hours(),
		Deadhead: t.deadhead.Hours(), Loading: t.loading.Hours(), Linehaul: t.linehaul.Hours(), Unloading: t.unloading.Hours(),
	}
}
