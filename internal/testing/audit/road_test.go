package audit

import (
	"math"
	"slices"
	"testing"
)

// North lies a degree of latitude from South: 1.18 × 3958.8 × π / 180 miles, or 1669.76 ticks.
const northMiles, northHours = 81.5310314, 1670.0 / 1024

func trueRoad() Road {
	stretch := func(load, activity string, start, end float64, origin, destination string) Stretch {
		return Stretch{"T", load, activity, statusOf(activity), start, end, origin, destination}
	}
	const setsOff = 4 - northHours
	return Road{
		RoadRules: RoadRules{Reach: 82, CostPerMile: 2, Penalty: 30, TruckCost: 100},
		Places:    map[string]Place{"South": {30, -97, 10}, "North": {31, -97, 10}, "East": {31, -90, 25}},
		Trucks:    []Truck{{ID: "T", Place: "South"}, {ID: "U", Place: "East", Free: 5}},
		Tenders: []Tender{
			{Load: Load{"B", "East", "North", 0, 25, 26.5, 28.5, 30, 0, 0}, Miles: 50, Price: 400, DirectCost: 100, Booked: true},
			{Load: Load{"A", "North", "East", 1, 4, 5, 14, 15, 0.5, 0}, Miles: 450, Price: 1200, DirectCost: 700, Booked: true},
			{Load: Load{ID: "C"}, Price: 900, InVain: true},
			{Load: Load{ID: "D"}, Price: 900},
		},
		Served: []Served{
			{"B", "T", "East", "East", "North", 25, 50, 26, 26.5, 28.5, 29.5},
			{"A", "T", "South", "North", "East", northMiles, 450, setsOff, 4, 15, 16},
		},
		Timeline: []Stretch{
			stretch("", "idle", 0, setsOff, "South", "South"),
			stretch("A", "deadhead", setsOff, 4, "South", "North"),
			stretch("A", "loading", 4, 5.5, "North", "North"),
			stretch("A", "linehaul", 5.5, 13.5, "North", "East"),
			stretch("A", "break", 13.5, 14, "North", "East"),
			stretch("A", "linehaul", 14, 15, "North", "East"),
			stretch("A", "unloading", 15, 16, "East", "East"),
			stretch("", "rest", 16, 26, "East", "East"),
			stretch("B", "deadhead", 26, 26.5, "East", "East"),
			stretch("B", "loading", 26.5, 27.5, "East", "East"),
			stretch("B", "linehaul", 27.5, 28.5, "East", "North"),
			stretch("B", "unloading", 28.5, 29.5, "North", "North"),
		},
		Profit: 300 + 500 - 2*(northMiles+25) - 30 - 2*100,
	}
}

func TestEachFaultOnTheRoadIsCaught(t *testing.T) {
	if f := trueRoad().Audit(); len(f.Breaches) > 0 {
		t.Fatal(f.Breaches)
	}
	const b, a, tick = 0, 1, 1.0 / 1024
	for name, c := range map[string]struct {
		falsify func(*Road)
		want    []Kind
	}{
		"a tired driver":       {func(r *Road) { r.Trucks[0].Past.Driven = 1 }, []Kind{Window, Wheel}},
		"a full week":          {func(r *Road) { r.Trucks[0].Past.SinceRestart = 60 }, []Kind{Week}},
		"no hours of service":  {func(r *Road) { r.Trucks[0].Past.Driven, r.NoHours = 1, true }, nil},
		"a truck not yet free": {func(r *Road) { r.Trucks[0].Free = 3 }, []Kind{Gap}},
		"loading early":        {func(r *Road) { r.Tenders[a].PickupEarliest += tick }, []Kind{WrongTime}},
		"loading late":         {func(r *Road) { r.Tenders[b].PickupLatest -= tick }, []Kind{WrongTime}},
		"unloading early":      {func(r *Road) { r.Tenders[b].DeliveryEarliest += tick }, []Kind{WrongTime}},
		"unloading late":       {func(r *Road) { r.Tenders[a].DeliveryLatest -= tick }, []Kind{WrongTime}},
		"leaving before offer": {func(r *Road) { r.Tenders[b].Offered = 26 + tick }, []Kind{WrongTime}},
		"a false start":        {func(r *Road) { r.Served[a].Start += tick }, []Kind{WrongTime}},
		"a false pickup":       {func(r *Road) { r.Served[a].Pickup += tick }, []Kind{WrongTime}},
		"a false delivery":     {func(r *Road) { r.Served[a].Delivery -= tick }, []Kind{WrongTime}},
		"a false end":          {func(r *Road) { r.Served[a].Done += tick }, []Kind{WrongTime}},
		"a truck elsewhere":    {func(r *Road) { r.Trucks[0].Place = "North" }, []Kind{WrongPlace}},
		"a false last place":   {func(r *Road) { r.Served[b].From = "North" }, []Kind{WrongPlace}},
		"a move while resting": {func(r *Road) { r.Timeline[7].Destination = "North" }, []Kind{WrongPlace}},
		"a delivery elsewhere": {func(r *Road) { r.Tenders[b].Destination, r.Served[b].Destination = "South", "South" }, []Kind{WrongPlace}},
		"an unknown place":     {func(r *Road) { delete(r.Places, "South") }, []Kind{WrongPlace}},
		"too few empty miles":  {func(r *Road) { r.Places["South"] = Place{29.999, -97, 10} }, []Kind{WrongMiles}},
		"too few local miles":  {func(r *Road) { r.Places["East"] = Place{31, -90, 26} }, []Kind{WrongMiles}},
		"false loaded miles":   {func(r *Road) { r.Served[a].LoadedMiles++ }, []Kind{WrongMiles}},
		"a long empty move":    {func(r *Road) { r.Reach = 81.5 }, []Kind{BeyondReach}},
		"speeding when loaded": {func(r *Road) { r.Tenders[a].Miles, r.Served[a].LoadedMiles = 450.1, 450.1 }, []Kind{WrongWork}},
		"speeding when empty": {func(r *Road) { // by more than the rounding of a drive
			r.Timeline[0].End, r.Timeline[1].Start, r.Served[a].Start = r.Timeline[0].End+2*tick, r.Timeline[1].Start+2*tick, r.Served[a].Start+2*tick
		}, []Kind{WrongWork}},
		"a skipped yard delay": {func(r *Road) { r.Tenders[a].DropoffDelay = 0.5 }, []Kind{WrongWork}},
		"a move without a load": {func(r *Road) {
			r.Timeline = append(r.Timeline, Stretch{"U", "", "deadhead", Driving, 5, 6, "East", "North"})
		}, []Kind{WrongWork}},
		"a dropped load":       {func(r *Road) { r.Tenders[3].Booked = true; r.Profit += 900 }, []Kind{NotOnce}},
		"a load not accepted":  {func(r *Road) { r.Tenders[b].Booked = false; r.Profit -= 300 }, []Kind{NotOnce}},
		"a load not driven":    {func(r *Road) { r.Timeline = r.Timeline[:8] }, []Kind{NotOnce}},
		"a load not listed":    {func(r *Road) { r.Tenders[b].Booked, r.Served = false, r.Served[a:]; r.Profit -= 250 }, []Kind{NotOnce}},
		"a load not offered":   {func(r *Road) { r.Tenders = r.Tenders[a:]; r.Profit -= 300 }, []Kind{NotOnce}},
		"a load served twice":  {func(r *Road) { r.Served = append(r.Served, r.Served[b]); r.Served[2].Truck = "U"; r.Profit -= 50 }, []Kind{NotOnce, WrongWork}},
		"a truck from nowhere": {func(r *Road) { r.Trucks[0].ID = "V" }, []Kind{NotOnce}},
		"a cent too much":      {func(r *Road) { r.Profit += 0.01 }, []Kind{WrongProfit}},
		"no number":            {func(r *Road) { r.Profit = math.NaN() }, []Kind{WrongProfit}},
		"a forgotten penalty":  {func(r *Road) { r.Tenders[3].InVain = true }, []Kind{WrongProfit}},
	} {
		r := trueRoad()
		if c.falsify(&r); !slices.Equal(kinds(r.Audit()), c.want) {
			t.Errorf("%s: found %v, want %s", name, r.Audit().Breaches, c.want)
		}
	}
}

func TestATruckCarriesOneLoadAtATime(t *testing.T) {
	var f Findings
	f.checkTruck("T", Truck{}, []Stretch{
		{Load: "A", Activity: "loading", Status: OnDuty, End: 1},
		{Load: "B", Activity: "loading", Status: OnDuty, Start: 1, End: 2},
		{Load: "A", Activity: "linehaul", Status: Driving, Start: 2, End: 3},
	})
	if !slices.Equal(kinds(f), []Kind{WrongWork}) {
		t.Error(f.Breaches)
	}
}

func TestEmptyMilesFollowTheGreatCircle(t *testing.T) {
	// These two are a right angle apart, and the others meet over the pole.
	for want, ends := range map[float64][2]Place{90: {{0, -100, 0}, {45, -10, 0}}, 60: {{60, -170, 0}, {60, 10, 0}}} {
		if degrees := emptyMiles(ends[0], ends[1]) / northMiles; math.Abs(degrees-want) > 1e-5 {
			t.Errorf("%v are %v degrees apart, want %v", ends, degrees, want)
		}
	}
}
