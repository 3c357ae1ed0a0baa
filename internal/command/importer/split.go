package importer

import (
	"iter"
	"math"
	"sort"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
)

// A part is some days of the log.
type part struct {
	log   *loadLog
	loads []load
	zero  float64 // the midnight before the first load, and the part's hour 0
	hours int
}

func (g *loadLog) part(loads []load) part {
	p := part{log: g, loads: loads, zero: g.midnight(&loads[0])}
	p.hours = (int(p.hourOf(loads[len(loads)-1].hour))/day + 1) * day
	return p
}

// hourZero words the start of a part that has dates.
func (p *part) hourZero() string {
	first := &p.loads[0]
	layout := map[timeStyle]string{localDates: time.DateTime, zonedDates: time.RFC3339}[first.style]
	return time.Unix(int64(p.zero), 0).In(p.log.date(first).Location()).Format(layout)
}

// hourOf puts one of the log's times on the part's clock.
func (p *part) hourOf(time float64) float64 { return (time - p.zero) / p.loads[0].style.perHour() }

// tenders yields each load, and its tender without markets.
func (p *part) tenders() iter.Seq2[*load, *engine.Tender] {
	return func(yield func(*load, *engine.Tender) bool) {
		var t engine.Tender
		for i := range p.loads {
			_ = p.log.tender(&p.loads[i], p.zero, &t) // it was checked as it was read
			if !yield(&p.loads[i], &t) {
				return
			}
		}
	}
}

// split holds out the latest loads, from the midnight that comes nearest to the share asked for.
func (im *Import) split() error {
	g := im.log
	if im.options.HoldOut == 0 {
		im.fitted = g.part(g.loads)
		im.scored = im.fitted
		return nil
	}
	n := len(g.loads)
	wanted := min(int(float64(n)*(1-im.options.HoldOut)), n-1)
	midnight := g.midnight(&g.loads[wanted])
	before := sort.Search(n, func(i int) bool { return g.loads[i].hour >= midnight })
	after := sort.Search(n, func(i int) bool { return i > wanted && g.midnight(&g.loads[i]) > midnight })
	cut := before
	if before == 0 || after < n && after-wanted < wanted-before {
		cut = after
	}
	if cut == n {
		return fault.Inputf("%s: all its loads were tendered on one day, and --hold-out needs at least two", im.path)
	}
	im.fitted, im.scored = g.part(g.loads[:cut]), g.part(g.loads[cut:])
	// Any quiet days between the parts belong to the first.
	im.fitted.hours = max(1, int(math.Round(im.fitted.hourOf(im.scored.zero))))
	return nil
}

func (im *Import) holdsOut() bool { return im.options.HoldOut > 0 }

// fittedStart is the hour of the week at which the fitted part starts. The
// scenario's weeks start with the scored part, so that its waves are in step with it.
func (im *Import) fittedStart() int {
	if !im.holdsOut() {
		return 0
	}
	days := (im.fitted.hours + day/2) / day // a change of the clocks makes a day an hour shorter
	return (week - days*day%week) % week
}

// LaterFolder is the folder within an import that scores on the latest loads, and is fitted to the others.
const LaterFolder = "later"

// holdOutLater makes the import of [LaterFolder]. Its fleet and its costs are the whole log's.
func (im *Import) holdOutLater() error {
	const share, fewest = 0.25, 40
	if im.holdsOut() || len(im.log.loads) < fewest {
		return nil
	}
	later := &Import{SHA256: im.SHA256, path: im.path, options: im.options, purpose: im.purpose, usualRate: im.usualRate, dateOrder: im.dateOrder, columns: im.columns, log: im.log}
	s, o := &im.scenario, &later.options
	o.HoldOut, o.CostPerMile, o.TruckDayCost = share, &s.CostPerMile, &s.TruckDayCost
	if later.split() != nil {
		return nil //nolint:nilerr // all its loads were tendered on one day
	}
	if err := later.fit(); err != nil {
		return err
	}
	later.scenario.FleetSize, later.assumptions, later.Warnings, im.later = s.FleetSize, im.assumptions, nil, later
	if !im.road {
		return nil
	}
	later.scenario.Road = s.Road
	return later.placeFleet()
}

// Later returns the import of [LaterFolder], or nil.
func (im *Import) Later() *Import { return im.later }
