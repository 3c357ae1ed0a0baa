package road

import "freightbid/soa"

// Values say what a truck is worth for standing in each place, in the miles that it would
// be worth driving. With them the planner takes the truck that is least missed.
type Values struct {
	Place  []float64
	Weight float64 // of them all
}

// What a truck loses in worth, in miles. For each hour until it is free it loses one, so of two
// trucks the planner takes the one that would wait less, and keeps the other for a nearer date.
// The others count only as far as the fleet is short of hours; see [workload].
const (
	perHourFree, morePerHourFree = 1, 1
	perHourOfDelay               = 2
	// This favours waits that are long enough for a restart.
	perHourOfWeek = 1.5
)

// workload is the fleet's bookings of about the last week.
type workload struct {
	onDuty, elapsed float64 // hours
	// shortage rises from 0 to 1 as the hours on duty near all that the law allows.
	shortage float64
}

func (w *workload) pass(hours soa.Hours, trucks int32) {
	const week, easy, short = 168, 46, 58 // the last two are a driver's hours in a week
	kept := max(1-float64(hours)/week, 0)
	w.onDuty, w.elapsed = float64(kept*w.onDuty), float64(kept*w.elapsed)+float64(hours)
	weekly := week * w.onDuty / (max(w.elapsed, 24) * float64(max(trucks, 1)))
	w.shortage = min(max((weekly-easy)/(short-easy), 0), 1)
}

func (p *Plan) worthAt(place soa.Market, free soa.Hours) float64 {
	worth := float64(-(perHourFree + float64(morePerHourFree*p.workload.shortage)) * float64(max(free-p.now, 0)))
	if p.Values != nil {
		worth += float64(p.Values.Weight * p.Values.Place[place])
	}
	return worth
}

func (p *Plan) worth(t *soa.Truck) float64 { return p.worthAt(t.Market, t.Free) }

// weekCost is the worth that a truck loses as the week at the end of its sequence changes.
func (p *Plan) weekCost(was, is *soa.Truck) float64 {
	return float64(perHourOfWeek * p.workload.shortage * float64(is.Week-was.Week))
}

// delayCost is the worth lost as a tail of loads ends later than it did.
func (p *Plan) delayCost(tail []stop, end *soa.Truck) float64 {
	return float64(perHourOfDelay * p.workload.shortage * float64(end.Free-tail[len(tail)-1].after.Free))
}
