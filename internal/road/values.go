package road

import "freightbid/soa"

// Values say what a truck is worth for standing in each place, in the miles that it would
// be worth driving. With them the planner takes the truck that is least missed.
type Values struct {
	Place  []float64
	Weight float64 // of them all
}

// What a truck loses in worth, in miles. It loses some for each hour until it is free, so of two
// trucks the planner takes the one that would wait less, and keeps the other for a nearer date.
const (
	perHourFree = 2.5
	// The next hours count for less, since few tenders are still to come for them.
	nearHours = 18
	// These count only as far as the fleet is short of hours; see [workload]. The second
	// favours waits that are long enough for a restart.
	morePerHourFree, perHourOfWeek = 1, 1.7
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

// timeCost is the worth that a truck lacks for being busy until an hour.
func (p *Plan) timeCost(free soa.Hours) float64 {
	ahead := float64(max(free-p.now, 0))
	return (perHourFree + float64(morePerHourFree*p.workload.shortage)) * ahead * ahead / (ahead + nearHours)
}

func (p *Plan) worthAt(place soa.Market, free soa.Hours) float64 {
	if p.Values == nil {
		return -p.timeCost(free)
	}
	return float64(p.Values.Weight*p.Values.Place[place]) - p.timeCost(free)
}

func (p *Plan) worth(t *soa.Truck) float64 { return p.worthAt(t.Market, t.Free) }

// weekCost is the worth that a truck loses as the week at the end of its sequence changes.
func (p *Plan) weekCost(was, is *soa.Truck) float64 {
	return float64(perHourOfWeek * p.workload.shortage * (p.weekUsed(is) - p.weekUsed(was)))
}

// weekUsed weighs a truck's hours on duty. The last of the 70 count most, and all count less
// for a truck that is about to stand idle, which may give it a restart for nothing.
func (p *Plan) weekUsed(t *soa.Truck) float64 {
	const firstHour, likelyWait, mostForgiven = 0.3, 24, 0.6
	weight := firstHour + float64((1-firstHour)/float64(soa.WeekLimit)*float64(t.Week))
	idle := min(max(float64(p.now+likelyWait-t.Free), 0), float64(soa.Restart))
	return float64(float64(t.Week) * weight * (1 - float64(mostForgiven/float64(soa.Restart)*idle)))
}

// delayCost is the worth lost as a tail of loads ends later than it did.
func (p *Plan) delayCost(tail []stop, end *soa.Truck) float64 {
	return p.timeCost(end.Free) - p.timeCost(tail[len(tail)-1].after.Free)
}
