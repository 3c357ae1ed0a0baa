package audit

import (
	"math"
	"slices"
)

// The faults of a record. A log could meet every limit by leaving work out.
const (
	Gap         Kind = "gap or overlap"
	WrongStatus Kind = "status of another activity"
	WrongPlace  Kind = "wrong place"
	WrongWork   Kind = "work that is not the load's"
	WrongTime   Kind = "outside the load's times"
)

// Truck is a truck as an episode starts.
type Truck struct {
	ID, Place string
	Free      float64 // the hour at which its timeline starts
	Past      Past
}

// Load is where and when a tender must be served, in hours.
type Load struct {
	ID, Origin, Destination          string
	Offered                          float64
	PickupEarliest, PickupLatest     float64
	DeliveryEarliest, DeliveryLatest float64
	PickupDelay, DropoffDelay        float64 // in the yards
}

// Stretch is a row of the table truck_timeline.
type Stretch struct {
	Truck, Load string // Load is "" between loads
	Activity    string
	Status      Status
	Start, End  float64
	// Origin and Destination are the ends of a drive, also during its stops, and else both the truck's place.
	Origin, Destination string
}

func statusOf(activity string) Status {
	switch activity {
	case "deadhead", "linehaul":
		return Driving
	case "loading", "unloading":
		return OnDuty
	case "wait", "break", "rest", "restart", "idle":
		return OffDuty
	}
	return ""
}

// checkTruck finds whether a truck's hours and places join up, and returns its driver's log.
func (f *Findings) checkTruck(name string, truck Truck, stretches []Stretch) (log []Entry) {
	now, from, to := truck.Free, truck.Place, truck.Place
	var loads []string
	for _, s := range stretches {
		if !same(s.Start, now) || s.End <= s.Start {
			f.add(Gap, "%s has hours %v to %v after hour %v", name, s.Start, s.End, now)
		}
		if s.Status != statusOf(s.Activity) {
			f.add(WrongStatus, "%s is %s during %s at hour %v", name, s.Status, s.Activity, now)
		}
		switch i := slices.Index(loads, s.Load); {
		case s.Status == OffDuty:
		case s.Load == "":
			f.add(WrongWork, "%s works without a load at hour %v", name, now)
		case i < 0:
			loads = append(loads, s.Load)
		case i < len(loads)-1:
			f.add(WrongWork, "%s goes back to load %s at hour %v, after %s", name, s.Load, now, loads[len(loads)-1])
		}
		stillUnderWay := s.Origin == from && s.Destination == to
		if !stillUnderWay && (s.Origin != to || s.Destination != to && s.Status != Driving) {
			f.add(WrongPlace, "%s is in %s, bound for %s, at hour %v, after %s", name, s.Origin, s.Destination, now, to)
		}
		log, now, from, to = append(log, Entry{s.Status, s.Start, s.End}), s.End, s.Origin, s.Destination
	}
	return log
}

// A trip is how a load should have been served, in hours.
type trip struct {
	truck, from        string
	deadhead, linehaul float64
	done               float64
	rounding           float64 // by which a drive may differ
}

// checkLoad compares a load's stretches with its trip, and returns when loading and unloading began.
func (f *Findings) checkLoad(name string, load Load, t trip, stretches []Stretch) (pickup, delivery float64) {
	const dockHours = 1
	type stage struct {
		activity, from, to string
		hours              float64
	}
	stages := []stage{
		{"deadhead", t.from, load.Origin, t.deadhead},
		{"loading", load.Origin, load.Origin, dockHours + load.PickupDelay},
		{"linehaul", load.Origin, load.Destination, t.linehaul},
		{"unloading", load.Destination, load.Destination, dockHours + load.DropoffDelay},
	}
	spent, begun, reached := make([]float64, len(stages)), slices.Repeat([]float64{math.Inf(1)}, len(stages)), 0
	for _, s := range stretches {
		i := slices.IndexFunc(stages, func(g stage) bool { return g.activity == s.Activity })
		if i < 0 {
			continue
		}
		if i < reached || s.Truck != t.truck {
			f.add(WrongWork, "%s has %s by %s, after %s by %s", name, s.Activity, s.Truck, stages[reached].activity, t.truck)
		}
		if s.Origin != stages[i].from || s.Destination != stages[i].to {
			f.add(WrongPlace, "%s has %s from %s to %s, and needs it from %s to %s", name, s.Activity, s.Origin, s.Destination, stages[i].from, stages[i].to)
		}
		spent[i] += s.End - s.Start
		begun[i], reached = min(begun[i], s.Start), i
	}
	for i, g := range stages {
		if math.Abs(spent[i]-g.hours) > 10*tolerance && (statusOf(g.activity) != Driving || math.Abs(spent[i]-g.hours) > t.rounding) {
			f.add(WrongWork, "%s has %v hours of %s, and needs %v", name, spent[i], g.activity, g.hours)
		}
	}
	f.checkTime(name+" sets off", stretches[0].Start, load.Offered, math.Inf(1))
	f.checkTime(name+" loads", begun[1], load.PickupEarliest, load.PickupLatest)
	f.checkTime(name+" unloads", begun[3], load.DeliveryEarliest, load.DeliveryLatest)
	f.checkTime(name+" ends", stretches[len(stretches)-1].End, t.done, t.done)
	return begun[1], begun[3]
}

func (f *Findings) checkTime(event string, hour, earliest, latest float64) {
	if hour < earliest-tolerance || hour > latest+tolerance {
		f.add(WrongTime, "%s at hour %v, outside %v to %v", event, hour, earliest, latest)
	}
}
