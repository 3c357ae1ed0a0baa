package relax

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/casetest"
	"freightbid/soa"
)

// whimsicalDriver keeps to the daily limits, and otherwise stops when it likes. It
// stands for every legal schedule, of which the engine's rule picks one.
type whimsicalDriver struct {
	*rand.Rand
	soa.Truck           // Free is the time
	offDuty   soa.Hours // so far in this spell
}

func (d *whimsicalDriver) stop(hours soa.Hours) {
	if d.Free, d.offDuty = d.Free+hours, d.offDuty+hours; d.Duty > 0 {
		d.Duty += hours
	}
	if d.offDuty >= soa.Break {
		d.SinceBreak = 0
	}
	if d.offDuty >= soa.Rest {
		d.Drive, d.Duty = 0, 0
	}
}

func (d *whimsicalDriver) dawdle() {
	if d.IntN(8) == 0 {
		d.stop([]soa.Hours{soa.Break, 2, soa.Rest, soa.Rest}[d.IntN(4)])
	}
}

func (d *whimsicalDriver) drive(hours soa.Hours) {
	for d.dawdle(); hours > 0; d.dawdle() {
		shiftLeft := min(soa.DriveLimit-d.Drive, soa.DutyLimit-d.Duty)
		switch step := min(hours, shiftLeft, soa.BreakAfter-d.SinceBreak); {
		case shiftLeft <= 0:
			d.stop(soa.Rest - d.offDuty)
		case step <= 0:
			d.stop(soa.Break)
		default:
			if d.IntN(8) == 0 {
				step = min(step, 1)
			}
			d.Free, d.Drive, d.Duty, d.SinceBreak = d.Free+step, d.Drive+step, d.Duty+step, d.SinceBreak+step
			d.offDuty, hours = 0, hours-step
		}
	}
}

func (d *whimsicalDriver) dock(opens, closes, hours soa.Hours) bool {
	d.stop(max(0, opens-d.Free))
	inTime := d.Free <= closes
	d.Free, d.Duty, d.SinceBreak, d.offDuty = d.Free+hours, d.Duty+hours, 0, 0
	return inTime
}

func (d *whimsicalDriver) serve(job *soa.Job) bool {
	d.stop(max(0, job.Hour-d.Free))
	d.drive(job.Deadhead)
	loaded := d.dock(job.PickupEarliest, job.PickupLatest, job.Loading)
	d.drive(job.Linehaul)
	return d.dock(job.DeliveryEarliest, job.DeliveryLatest, job.Unloading) && loaded
}

// keepsUp reports whether a relaxed driver can end a job no later and no more tired than a real one.
func keepsUp(relaxed, legal soa.Truck, job *soa.Job, grid Grid) bool {
	tr := tracer{rules: soa.Rules{FMCSA: true}}
	start := float64(relaxed.Free)
	return slices.ContainsFunc(tr.trace(grid.box(grid.binOf(&relaxed)), job), func(c restPattern) bool {
		return start <= c.latest && max(start+c.length, c.earliest)-slack <= float64(legal.Free) && c.duty.low <= float64(legal.Duty) &&
			(c.dock.high >= dockEnough || c.duty.low-c.dock.high <= float64(legal.Drive))
	})
}

// This is the lemma on which the bound under the legal hours of service rests.
func TestTheRelaxedDriverKeepsUpWithEveryLegalOne(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	grids := []Grid{{Duty: 1.0 / 1024, Dock: 1.0 / 1024}, {Duty: 0.125, Dock: 1}, {Duty: 4, Dock: 4}}
	var served [2]int
	for trial := range 200_000 {
		hour := soa.Hours(r.IntN(2)*900_000) + 12 + awkward(r, 10)
		truck := soa.Truck{Free: hour - 12 + awkward(r, 18), Duty: awkward(r, dutyLimit), Week: awkward(r, float64(soa.WeekLimit))}
		truck.Drive = min(truck.Duty, awkward(r, driveLimit))
		job := awkwardJob(r, hour)
		job.Linehaul = min(job.Linehaul, 100)

		trip := soa.Rules{FMCSA: true}.Schedule(truck, &job)
		after, ok := trip.Truck, trip.Outcome == soa.Served
		if trial%2 == 1 {
			d := whimsicalDriver{Rand: r, Truck: truck}
			ok = d.serve(&job)
			after = d.Truck
		}
		if !ok {
			continue
		}
		served[trial%2]++

		// The relaxed driver is in the same state or a better one, or has rested since.
		working, grid := truck, grids[r.IntN(len(grids))]
		if r.IntN(2) == 0 {
			working.Free, working.Duty = truck.Free-awkward(r, 2), awkward(r, float64(truck.Duty))
			working.Drive = min(working.Duty, awkward(r, float64(truck.Drive)))
		}
		rested := soa.Truck{Free: working.Free + soa.Rest}
		for _, legal := range []soa.Truck{after, {Free: after.Free + soa.Rest}} {
			if !keepsUp(working, legal, &job, grid) && !keepsUp(rested, legal, &job, grid) {
				t.Fatalf("trial %d: %+v serves %+v and can end as %+v, but %+v cannot", trial, truck, job, legal, working)
			}
		}
	}
	if min(served[0], served[1]) < 30_000 {
		t.Errorf("only %v jobs were served", served)
	}
}

func TestTheRelaxedDriverStillHasLimits(t *testing.T) {
	for _, c := range []struct{ used, linehaul, finish float64 }{
		{0, 8, 11},      // an hour of deadhead, one at each dock, and the linehaul
		{0, 9, 12.5},    // a break after 8 hours at the wheel
		{0, 11, 24},     // 12 hours of driving need a rest, which spares the break
		{10, 2, 15},     // the linehaul ends as the window closes, and unloading may go on
		{10, 2.5, 25.5}, // half an hour more needs a rest
	} {
		job := soa.Job{Deadhead: 1, PickupLatest: 5, Loading: 1, Linehaul: soa.Hours(c.linehaul), DeliveryLatest: 99, Unloading: 1}
		tr, box, finish := tracer{rules: soa.Rules{FMCSA: true}}, clocks{span{c.used, c.used}, span{c.used, c.used}}, math.Inf(1)
		for _, pattern := range tr.trace(box, &job) {
			finish = min(finish, c.used+pattern.earliest)
		}
		if finish != c.finish {
			t.Errorf("%+v finishes at %v", c, finish)
		}
	}
}

func TestBothBoundsCoverEachLegalTruckAlone(t *testing.T) {
	const cases = 1000
	grids := []Grid{{1.0 / 16, 1.0 / 16, 0.25}, {0.25, 1, 1}, {8, 4, 4}, {64, 16, 16}}
	equal := 0
	for seed := range uint64(cases) {
		p := NewProblem(casetest.RandomLegal(t, seed, 3, 12))
		earned := func(prices []float64) (total float64) {
			for _, price := range prices {
				total += price
			}
			for _, truck := range p.Trucks {
				total += alone(p, prices, truck, 0)
			}
			return total
		}
		prices := randomPrices(p, seed)
		got, want := NewSolver(mustBuild(t, p, grids[seed%4])).Bound(prices), earned(prices)
		if got < want {
			t.Fatalf("seed %d: the graph's bound is %v, but the trucks earn %v", seed, got, want)
		}
		if seed%4 == 0 && got < want+1e-6 {
			equal++
		}
		table := NewTable(p, tableGrids()[seed%6], 50, 1<<14)
		if err := table.Fit(t.Context(), 50, 500, func(int) {}); err != nil {
			t.Fatal(err)
		}
		if got, prices = mustBound(t, table); !(got >= earned(prices)) {
			t.Fatalf("seed %d: the table's bound is %v, but the trucks earn %v", seed, got, earned(prices))
		}
	}
	if fine := cases / 4; equal < fine/2 {
		t.Errorf("on the fine grid only %d of %d bounds are exact", equal, fine)
	}
}

// The table must price every step of the relaxed driver, also one that no real driver takes.
func TestNoRelaxedStepGainsMoreThanTheBestEdge(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	steps := 0
	for range 1500 {
		hour := awkward(r, 10)
		job, later := awkwardJob(r, hour), awkwardJob(r, hour+awkward(r, 40))
		p := &Problem{Rules: soa.Rules{FMCSA: true}, Tenders: []engine.Tender{{Job: job}, {Job: later}}, Terminal: []float64{100}}
		table, tr := jaggedTable(p, tableGrids()[r.IntN(len(tableGrids()))], r), tracer{rules: p.Rules}
		limit := newPricer(table).bestEdge(&p.Tenders[0]).gain + table.allowance()
		for range 40 {
			// Off the round numbers a point has just the relaxed driver's patterns.
			duty := r.Float64() * dutyLimit
			dock := duty - r.Float64()*min(duty, driveLimit)
			before := soa.Truck{Free: max(0, hour-2+awkward(r, 14)), Duty: soa.Hours(duty), Drive: soa.Hours(duty - dock)}
			for _, c := range tr.trace(clocks{span{duty, duty}, span{dock, dock}}, &job) {
				if float64(before.Free) > c.latest {
					continue
				}
				steps++
				duty, dock := (c.duty.low+c.duty.high)/2, (c.dock.low+c.dock.high)/2
				after := soa.Truck{Free: soa.Hours(max(float64(before.Free)+c.length, c.earliest)), Duty: soa.Hours(duty), Drive: soa.Hours(duty - dock)}
				// The middle of a widened box is up to slack from the true reading, on slopes of under $4,000 an hour.
				if gain := table.at(table.pointOf(&after)) - table.at(table.pointOf(&before)); gain > limit+4000*slack {
					t.Fatalf("on %+v, %+v gains %v by %+v, but the best edge gains %v", table.Grid, before, gain, job, limit)
				}
			}
		}
	}
	if steps < 50_000 {
		t.Errorf("only %d steps were tried", steps)
	}
}
