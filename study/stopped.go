package study

import (
	"freightbid/engine"
	"freightbid/soa"
)

// StoppedAfter is how long a truck must have stood idle, when the tenders end, to
// count as having stopped working. Under [engine.FMCSA] it must have been idle for as
// long as a restart too, since one that is taking its restart has not stopped.
const StoppedAfter engine.Hours = 24

// Stopped counts the trucks that stopped working before their episode ended, by cause.
type Stopped struct {
	// AtDeadEnd trucks stand in a market where the stream offers no tender.
	AtDeadEnd int
	// OutOfHours trucks would miss most of the pickups there that a rested driver
	// would make. In the benchmark, standing idle never rests a driver; under
	// [engine.FMCSA] it does, and there are none.
	OutOfHours int
	// Spare trucks could work, but the policy declined the loads or others took them.
	Spare int
}

// Total returns the number of stopped trucks.
func (s Stopped) Total() int { return s.AtDeadEnd + s.OutOfHours + s.Spare }

// countStopped explains a finished episode of an instance in which more than half
// of the trucks had stopped working. For any other, and for one that served no
// load at all, it returns zero and takes no time to speak of.
func countStopped(instance engine.Instance, episode *engine.Episode, result *engine.Result) Stopped {
	state, _ := episode.Next()
	end := engine.Hours(state.Model().Scenario().HorizonHours)
	rules, idle := state.Model().Rules(), StoppedAfter
	if rules.FMCSA && !rules.NoHOS {
		idle = soa.Restart
	}
	if result.Accepted == 0 || state.Model().OnRoad() || !mostlyFreeBy(state, end-idle) {
		return Stopped{}
	}
	offers, lastHour := lastOffers(instance)
	cutoff := min(end, lastHour+1) - idle // a log or a load limit may end before the horizon
	if !mostlyFreeBy(state, cutoff) {
		return Stopped{}
	}
	var stopped Stopped
	var trucks []engine.Truck
	for market, jobs := range offers {
		trucks = state.Trucks(engine.Market(market), trucks[:0])
		withRest := pickups(rules, engine.Truck{}, jobs)
		for _, truck := range trucks {
			switch {
			case truck.Free > cutoff:
			case len(jobs) == 0:
				stopped.AtDeadEnd++
			case !rules.FMCSA && 2*pickups(rules, truck, jobs) < withRest:
				stopped.OutOfHours++
			default:
				stopped.Spare++
			}
		}
	}
	return stopped
}

func mostlyFreeBy(state *engine.State, hour engine.Hours) bool {
	free, all := 0, 0
	for market := range state.Model().Network().Markets() {
		free, all = free+state.FreeBy(engine.Market(market), hour), all+state.Count(engine.Market(market))
	}
	return 2*free > all
}

// lastOffers returns the last few tenders of each market, and the hour of the last of all.
func lastOffers(instance engine.Instance) (offers [][]soa.Job, lastHour engine.Hours) {
	const kept = 16
	markets := instance.Model().Network().Markets()
	offers, seen := make([][]soa.Job, markets), make([]int, markets)
	var t engine.Tender
	for stream := instance.Tenders(); stream.Next(&t); seen[t.Origin]++ {
		if n := seen[t.Origin]; n < kept {
			offers[t.Origin] = append(offers[t.Origin], t.Job)
		} else {
			offers[t.Origin][n%kept] = t.Job
		}
		lastHour = t.Hour
	}
	return offers, lastHour
}

// pickups counts the jobs whose pickup a truck would make, were it idle when they came.
func pickups(rules soa.Rules, truck engine.Truck, jobs []soa.Job) (made int) {
	truck.Free = 0
	for i := range jobs {
		if rules.Schedule(truck, &jobs[i]).Outcome != soa.PickupMiss {
			made++
		}
	}
	return made
}
