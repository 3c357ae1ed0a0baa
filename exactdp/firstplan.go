package exactdp

import (
	"context"

	"freightbid/engine"
	"freightbid/soa"
)

// firstPlan finds a good plan quickly, for the search to beat or fall back on. It
// starts by wanting every tender that gains, and changes its mind about one at a
// time while that helps. It returns the tenders served and their gain.
func firstPlan(ctx context.Context, p *component, start *soa.Fleet) ([]int32, engine.Dollars) {
	wanted := make([]bool, len(p.jobs))
	for i, gain := range p.gains {
		wanted[i] = gain > 0
	}
	var fleet soa.Fleet
	play := func() (served []int32, gained engine.Dollars) {
		fleet.Borrow(start)
		var a soa.Assignment
		for i := range p.jobs {
			if wanted[i] && fleet.Best(&p.jobs[i], &a) {
				fleet.Apply(&a)
				served, gained = append(served, int32(i)), gained+p.gains[i]
			}
		}
		return served, gained
	}

	const maxWork = 100_000_000 // trucks scheduled
	plan, best := play()
	tries := maxWork / (len(p.jobs) * (len(p.trucks) + 10))
	for i, failures := 0, 0; tries > 0 && failures < len(wanted) && ctx.Err() == nil; i, tries = (i+1)%len(wanted), tries-1 {
		wanted[i] = !wanted[i]
		if served, gained := play(); gained > best {
			plan, best, failures = served, gained, 0
		} else {
			wanted[i], failures = !wanted[i], failures+1
		}
	}
	return plan, best
}
