package marginal

import (
	"math"

	"freightbid/engine"
	"freightbid/soa"
)

// Under the legal hours of service a truck changes while it stands idle: its window
// closes, and then it is rested. This file says how the net sees that.
//
// Say a driver is free at hour 12, with 9 hours of the window used. At hour 13 the net
// sees 10 used and an hour of rest begun. By hour 15 too little is left for a load, and
// other trucks count it as a fresh one that is free at 22. From 22 on it is just that.

const (
	// usefulWindow is the least of its window with which a truck counts as able to work.
	usefulWindow = 3
	// Time spent idle is in steps up to a rest, and then in hours up to a restart.
	idleRows = int(soa.Rest)*stepsPerHour + int(soa.Restart-soa.Rest) + 1
	weekRows = int(soa.WeekLimit) + 1
)

// unrested is a truck that is busy or has yet to rest. As with an [arrival], a count of
// −1 cancels it.
type unrested struct {
	free, drive, duty soa.Hours
	count             int32
}

func unrestedOf(t *engine.Truck, count int) unrested {
	return unrested{t.Free, t.Drive, t.Duty, int32(count)}
}

// bin is where the truck is counted in an hour. It is 0 once it is idle and fresh.
func (u *unrested) bin(hour int) int {
	now := soa.Hours(hour)
	hoursUntil := func(h soa.Hours) int { return int(math.Ceil(float64(h))) - hour }
	if u.duty == 0 {
		return waitBin(hoursUntil(u.free)) * fatigueBins
	}
	t := engine.Truck{Drive: u.drive, Duty: min(u.duty+max(now-u.free, 0), soa.DutyLimit)}
	if now >= u.free+soa.Rest || workLeft(&t) < usefulWindow {
		return waitBin(hoursUntil(u.free+soa.Rest)) * fatigueBins
	}
	return waitBin(hoursUntil(u.free))*fatigueBins + fatigueBin(&t)
}

// settled reports whether the truck stays in bin 0 from an hour on.
func (u *unrested) settled(hour int) bool {
	return soa.Hours(hour) >= u.free+soa.Rest || u.duty == 0 && soa.Hours(hour) >= u.free
}

// countUnrested adds a market's unrested trucks to its counts for an hour.
func (c *marketCounts) countUnrested(hour int) {
	kept := c.unrested[:0]
	for _, u := range c.unrested {
		if u.settled(hour) {
			c.idle[0] += u.count
			c.counts[0] += u.count
			continue
		}
		c.counts[u.bin(hour)] += u.count
		kept = append(kept, u)
	}
	c.unrested = kept
}

// describeIdling corrects a truck's inputs for the time that it has stood idle, and
// adds its week.
func (f *fleetFeatures) describeIdling(t *engine.Truck, in *inputs) {
	in.week = int32(f.weekAt + int(t.Week))
	idle := min(soa.Hours(f.hour)-t.Free, soa.Restart)
	switch {
	case idle <= 0:
	case idle < soa.Rest && t.Duty > 0:
		in.wait = int32(f.idleAt + int(idle*stepsPerHour))
		in.duty = int32(dutyAt + int(min(t.Duty+idle, soa.DutyLimit)*stepsPerHour))
	default:
		in.wait = int32(f.idleAt + int(soa.Rest)*stepsPerHour + int(max(idle-soa.Rest, 0)))
		in.drive, in.duty = int32(driveAt), int32(dutyAt)
		if idle == soa.Restart {
			in.week = int32(f.weekAt)
		}
	}
}
