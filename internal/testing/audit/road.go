package audit

import (
	"cmp"
	"math"
	"slices"
)

// The faults that only the road model can have.
const (
	WrongMiles  Kind = "wrong miles"
	BeyondReach Kind = "empty move beyond reach"
	NotOnce     Kind = "not served once for each accept"
	WrongProfit Kind = "wrong profit"
)

// Road is the record of one episode of the road model.
type Road struct {
	RoadRules
	Places   map[string]Place
	Trucks   []Truck
	Tenders  []Tender
	Served   []Served
	Timeline []Stretch // a truck's are in order of time
	Profit   float64   // as stated
}

// RoadRules is what the audit needs of a scenario, in miles and dollars.
type RoadRules struct {
	Reach, CostPerMile float64
	Penalty            float64 // for an accept in vain
	TruckCost          float64 // of one truck for the whole episode
	NoHours            bool    // the hours of service are switched off
}

// Place is in degrees and miles.
type Place struct{ Latitude, Longitude, LocalMiles float64 }

// Tender is a load on offer, and what came of it.
type Tender struct {
	Load
	Miles, Price, DirectCost float64
	Booked                   bool // accepted, and so promised
	InVain                   bool // accepted, but no plan was found
}

// Served is a row of the table served_loads.
type Served struct {
	Load, Truck, From, Origin, Destination string
	EmptyMiles, LoadedMiles                float64
	// Start is when the truck sets off, Pickup and Delivery when loading and unloading begin.
	Start, Pickup, Delivery, Done float64
}

// emptyMiles takes the angle between two places from the cross and dot products of their
// directions from the earth's centre.
func emptyMiles(from, pickup Place) float64 {
	const earthRadiusMiles, circuity = 3958.8, 1.18
	sinA, cosA := math.Sincos(from.Latitude * math.Pi / 180)
	sinB, cosB := math.Sincos(pickup.Latitude * math.Pi / 180)
	sinEast, cosEast := math.Sincos((pickup.Longitude - from.Longitude) * math.Pi / 180)
	cross := math.Hypot(cosB*sinEast, float64(cosA*sinB)-float64(sinA*cosB*cosEast))
	angle := math.Atan2(cross, float64(sinA*sinB)+float64(cosA*cosB*cosEast))
	return max(circuity*earthRadiusMiles*angle, pickup.LocalMiles)
}

func indexBy[T any](items []T, key func(T) string) map[string][]T {
	index := map[string][]T{}
	for _, item := range items {
		index[key(item)] = append(index[key(item)], item)
	}
	return index
}

// Audit finds whether the record keeps every rule of the road model.
func (r Road) Audit() (f Findings) {
	f.checkPromises(r)
	tenders := indexBy(r.Tenders, func(t Tender) string { return t.ID })
	stretchesOfLoad := indexBy(r.Timeline, func(s Stretch) string { return s.Load })
	stretchesOfTruck := indexBy(r.Timeline, func(s Stretch) string { return s.Truck })
	servedBy := indexBy(r.Served, func(s Served) string { return s.Truck })
	for _, truck := range r.Trucks {
		name := "truck " + truck.ID
		if log := f.checkTruck(name, truck, stretchesOfTruck[truck.ID]); !r.NoHours {
			f.CheckHours(name, truck.Past, log)
		}
		at, loads := truck.Place, servedBy[truck.ID]
		slices.SortStableFunc(loads, func(a, b Served) int { return cmp.Compare(a.Done, b.Done) })
		for _, served := range loads {
			if tender := tenders[served.Load]; len(tender) > 0 {
				f.checkServed(r, tender[0], served, at, stretchesOfLoad[served.Load])
				at = tender[0].Destination
			}
		}
	}
	f.checkProfit(r)
	return f
}

// checkPromises finds whether the fleet's trucks served each booked load once, and did no other work.
func (f *Findings) checkPromises(r Road) {
	trucks := indexBy(r.Trucks, func(t Truck) string { return t.ID })
	tenders := indexBy(r.Tenders, func(t Tender) string { return t.ID })
	served := indexBy(r.Served, func(s Served) string { return s.Load })
	for _, t := range r.Tenders {
		if n := len(served[t.ID]); t.Booked && n != 1 || !t.Booked && n != 0 {
			f.add(NotOnce, "load %s is served %d times; booked: %v", t.ID, n, t.Booked)
		}
	}
	for _, s := range r.Served {
		if len(tenders[s.Load]) != 1 || len(trucks[s.Truck]) != 1 {
			f.add(NotOnce, "load %s by truck %s matches %d tenders and %d trucks", s.Load, s.Truck, len(tenders[s.Load]), len(trucks[s.Truck]))
		}
	}
	for _, s := range r.Timeline {
		if len(trucks[s.Truck]) != 1 || s.Load != "" && len(served[s.Load]) == 0 {
			f.add(NotOnce, "truck %s is not of the fleet, or its load %q at hour %v is not among those served", s.Truck, s.Load, s.Start)
		}
	}
}

// checkServed audits a load whose truck was left at some place by its work before.
func (f *Findings) checkServed(r Road, tender Tender, s Served, at string, stretches []Stretch) {
	const milesPerHour, tick, mileTolerance = 50, 1.0 / 1024, 1e-3
	name := "load " + tender.ID
	from, knownFrom := r.Places[at]
	pickup, knownPickup := r.Places[tender.Origin]
	if !knownFrom || !knownPickup || s.From != at || s.Origin != tender.Origin || s.Destination != tender.Destination {
		f.add(WrongPlace, "%s runs %s, %s, %s, and needs the known places %s, %s, %s", name, s.From, s.Origin, s.Destination, at, tender.Origin, tender.Destination)
		return
	}
	empty := emptyMiles(from, pickup)
	if !(math.Abs(s.EmptyMiles-empty) <= mileTolerance && same(s.LoadedMiles, tender.Miles)) {
		f.add(WrongMiles, "%s has %v empty and %v loaded miles, and needs %v and %v", name, s.EmptyMiles, s.LoadedMiles, empty, tender.Miles)
	}
	if empty > r.Reach+mileTolerance {
		f.add(BeyondReach, "%s is %v miles from its truck, whose reach is %v", name, empty, r.Reach)
	}
	firstWork := slices.IndexFunc(stretches, func(s Stretch) bool { return s.Status != OffDuty })
	if firstWork < 0 {
		f.add(NotOnce, "%s is in no truck's timeline", name)
		return
	}
	driving := func(miles float64) float64 { return miles / milesPerHour }
	loading, unloading := f.checkLoad(name, tender.Load, trip{
		truck: s.Truck, from: at, deadhead: driving(s.EmptyMiles), linehaul: driving(tender.Miles), done: s.Done, rounding: tick,
	}, stretches)
	f.checkTime(name+" is said to set off", s.Start, stretches[0].Start, stretches[firstWork].Start)
	f.checkTime(name+" is said to load", s.Pickup, loading, loading)
	f.checkTime(name+" is said to unload", s.Delivery, unloading, unloading)
}

func (f *Findings) checkProfit(r Road) {
	const halfCent = 0.005
	profit := -float64(r.TruckCost * float64(len(r.Trucks)))
	for _, t := range r.Tenders {
		if t.Booked {
			profit += t.Price - t.DirectCost
		}
		if t.InVain {
			profit -= r.Penalty
		}
	}
	for _, s := range r.Served {
		profit -= float64(r.CostPerMile * s.EmptyMiles)
	}
	if !(math.Abs(profit-r.Profit) <= halfCent) {
		f.add(WrongProfit, "the profit is stated as %v, and adds up to %v", r.Profit, profit)
	}
}
