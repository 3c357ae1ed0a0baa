package audit

import "slices"

// Job is a load for a driver who is free at hour 0. All its hours are multiples of a half.
type Job struct {
	Offered                                float64
	Deadhead, Loading, Linehaul, Unloading float64
	// Loading and unloading begin within these, and are not interrupted.
	Pickup, Delivery [2]float64
}

// The search counts in half hours.
const (
	restSlots, restartSlots                        = 20, 68
	runSlots, wheelSlots, windowSlots, weeklySlots = 16, 22, 28, 140
)

func slots(hours float64) int { return int(2 * hours) }

// A state is a driver after some half hours, with the way there.
type state struct {
	run, wheel, window, weekly int // used of each limit; window is 0 until work begins
	off                        int // the length of the current spell off duty
	last                       Status
	before                     *state
}

// beats reports whether s can do all that o can, at the same time and stage of a job.
func (s *state) beats(o *state) bool {
	return s.run <= o.run && s.wheel <= o.wheel && s.window <= o.window && s.weekly <= o.weekly && s.off >= o.off
}

// next spends half an hour, and reports whether that is legal.
func (s *state) next(status Status) (state, bool) {
	n := *s
	n.last, n.before = status, s
	if status != OffDuty || n.window > 0 {
		n.window = min(n.window+1, windowSlots+1)
	}
	if status == OffDuty {
		n.off = min(n.off+1, restartSlots)
	} else {
		n.off, n.weekly = 0, min(n.weekly+1, weeklySlots+1)
	}
	if status == Driving {
		n.run, n.wheel = n.run+1, n.wheel+1
		return n, n.run <= runSlots && n.wheel <= wheelSlots && n.window <= windowSlots && n.weekly <= weeklySlots
	}
	n.run = 0 // any half hour away from the wheel is a break
	if n.off >= restSlots {
		n.wheel, n.window = 0, 0
	}
	if n.off >= restartSlots {
		n.weekly = 0
	}
	return n, true
}

// EarliestFinish returns a legal log that finishes a job as soon as can be, or nil if
// none meets its windows. In each half hour the driver either works or is off duty;
// of the states that this reaches, it drops only those that another beats. It counts
// the week from the last restart, since a job is too short for the past to lapse.
func EarliestFinish(past Past, job Job) []Entry {
	work := slices.Concat(
		slices.Repeat([]Status{Driving}, slots(job.Deadhead)), slices.Repeat([]Status{OnDuty}, slots(job.Loading)),
		slices.Repeat([]Status{Driving}, slots(job.Linehaul)), slices.Repeat([]Status{OnDuty}, slots(job.Unloading)))
	pickup, delivery := slots(job.Deadhead), len(work)-slots(job.Unloading)
	mayWork := func(done, now int) bool {
		return now >= slots(job.Offered) && (done != pickup || now >= slots(job.Pickup[0])) && (done != delivery || now >= slots(job.Delivery[0]))
	}
	tooLate := func(done, now int) bool {
		return done <= pickup && now+pickup-done > slots(job.Pickup[1]) || done <= delivery && now+delivery-done > slots(job.Delivery[1])
	}
	inDock := func(done int) bool { return done > pickup && done < pickup+slots(job.Loading) || done > delivery }

	states := make([][]*state, len(work)+1) // by the work done
	states[0] = []*state{{run: slots(past.SinceBreak), wheel: slots(past.Driven), window: slots(past.SinceOnDuty), weekly: slots(past.SinceRestart)}}
	for now := 0; now < slots(job.Delivery[1]+job.Unloading); now++ {
		later := make([][]*state, len(states))
		for done, some := range states {
			if tooLate(done, now) {
				continue
			}
			for _, s := range some {
				if n, legal := s.next(work[done]); legal && mayWork(done, now) {
					later[done+1] = keepUnbeaten(later[done+1], n)
				}
				if n, _ := s.next(OffDuty); !inDock(done) {
					later[done] = keepUnbeaten(later[done], n)
				}
			}
		}
		if states = later; len(states[len(work)]) > 0 {
			return states[len(work)][0].log(now + 1)
		}
	}
	return nil
}

func keepUnbeaten(states []*state, s state) []*state {
	for _, other := range states {
		if other.beats(&s) {
			return states
		}
	}
	kept := s // copied here, so that a beaten state is never allocated
	return append(slices.DeleteFunc(states, kept.beats), &kept)
}

func (s *state) log(now int) (log []Entry) {
	for ; s.before != nil; s, now = s.before, now-1 {
		if n := len(log); n == 0 || log[n-1].Status != s.last {
			log = append(log, Entry{Status: s.last, End: float64(now) / 2})
		}
		log[len(log)-1].Start = float64(now-1) / 2
	}
	slices.Reverse(log)
	return log
}
