package soa

import (
	"slices"
	"testing"

	"freightbid/internal/testing/asmsim"
)

// legalWorld is a world under the legal hours, whose trucks may have idled since before hour 0.
func legalWorld(w *world) {
	w.config = Config{Kernel: w.config.Kernel, Rules: Rules{FMCSA: true, NoWindows: w.config.Rules.NoWindows}}
	w.grid, w.now = []Hours{0.5, 0.5, 0.125, Ticks(1).Hours()}[w.IntN(4)], []Hours{50, 17}[w.IntN(2)]
}

// anyLegalTruck has been idle for up to two days, or is busy for longer than a lane holds.
func (w *world) anyLegalTruck(id int) Truck {
	truck := w.truck(id, 0)
	truck.Free = w.now + w.usually(10, 45) - w.upTo([]Hours{0, 12, 50}[w.IntN(3)])
	if w.IntN(4) == 0 {
		truck.SinceBreak = min(truck.Drive, BreakAfter)
	}
	return truck
}

// anyLegalJob has a linehaul on either side of each length at which its stops change.
func (w *world) anyLegalJob() Job {
	job := w.job()
	job.Origin = 0
	if w.IntN(2) == 0 {
		longer := w.upTo(23) - job.Linehaul
		job.Linehaul, job.DeliveryEarliest, job.DeliveryLatest = job.Linehaul+longer, job.DeliveryEarliest+longer, job.DeliveryLatest+longer
	}
	switch w.IntN(30) {
	case 0:
		job.PickupLatest = job.PickupEarliest - w.upTo(2)
	case 1:
		job.DeliveryLatest = job.DeliveryEarliest - w.upTo(2)
	case 2:
		job.PickupLatest = job.PickupEarliest + (legalPickup + Ticks(w.IntN(3)-1)).Hours()
	case 3, 4:
		job.Hour -= w.upTo(min(job.Hour, 40))
	}
	return job
}

func TestTheLegalQuerysExample(t *testing.T) {
	job := Job{
		Hour: 18, Deadhead: 1, Loading: 1, Linehaul: 5, Unloading: 1,
		PickupEarliest: 21, PickupLatest: 25, DeliveryEarliest: 26, DeliveryLatest: 40,
	}
	var q legalQuery
	q.set(&job, Rules{FMCSA: true})
	const hour = TicksPerHour
	finish := q.finish(q.inLane(12*hour), 2*hour, 2*hour, breakAfter, weekLimit)
	got := []Ticks{q.pickupBy.ticks(), q.deliverFrom.ticks(), q.deliverBy, q.end, finish}
	if want := []Ticks{4 * hour, 0, 13 * hour, 28 * hour, 2 * hour}; !slices.Equal(got, want) {
		t.Errorf("got %v ticks, want %v", got, want)
	}
}

// A fleet of one truck shows every truck's schedule, and not only a winner's.
func TestTheLegalClosedFormEqualsThePlainRule(t *testing.T) {
	exact, tried := 0, 0
	forWorlds(t, 40, func(t *testing.T, w *world) {
		legalWorld(w)
		for range 50 {
			truck := w.anyLegalTruck(0)
			fleet, err := NewFleet(testMarkets, []Truck{truck}, w.config)
			if err != nil {
				t.Fatal(err)
			}
			for range 100 {
				job := w.anyLegalJob()
				var a Assignment
				found, want := fleet.Best(&job, &a), w.config.Rules.Schedule(truck, &job)
				if found != (want.Outcome == Served) || a.After != want.Truck {
					t.Fatalf("%+v, %+v, %+v:\ngot  %+v\nwant %+v", w.config.Rules, truck, job, a.After, want)
				}
				if found {
					var q legalQuery
					q.set(&job, w.config.Rules)
					tried++
					exact += int(when(a.After.Free.floor()-q.end < q.exactBelow, 1, 0))
				}
			}
		}
	})
	if exact < tried/3 || exact == tried {
		t.Errorf("the closed form settled %d of %d served jobs, so it or the plain rule is hardly tested", exact, tried)
	}
}

func TestEveryLegalKernelOnEveryBlockSize(t *testing.T) {
	forWorlds(t, 4, func(t *testing.T, w *world) {
		w.checkLegalScans(t, w.config.Kernel.scanLegal)
	})
}

// The AVX-512 kernels also run in an interpreter, so that they are tested on any processor.
func TestTheInterpretedLegalAVX512Kernels(t *testing.T) {
	program, err := asmsim.Load("fmcsa_scan_avx512_amd64.s", map[string]int64{
		"rest": int64(rest), "restart": int64(restart), "breakTime": int64(breakTime), "dutyLimit": int64(dutyLimit), "laneNever": int64(laneNever),
	}, block{}, legalBlock{}, legalQuery{})
	if err != nil {
		t.Fatal(err)
	}
	call := func(name string, args ...any) uint64 {
		result, err := program.Call(name, args...)
		if err != nil {
			t.Fatal(err)
		}
		return result
	}
	for seed := range uint64(2) {
		newWorld(seed, Scalar).checkLegalScans(t, func(b *legalBlock, q *legalQuery) hit { return hit(call("scanLegalAVX512", b, q)) })
	}
}

// checkLegalScans holds a kernel to the closed form in Go. The padding once held rested
// trucks, which would win if they were counted.
func (w *world) checkLegalScans(t *testing.T, one func(*legalBlock, *legalQuery) hit) {
	legalWorld(w)
	for size := range blockSize + 1 {
		b := w.legalBlock(t, size)
		for range 20 {
			var q legalQuery
			job := w.anyLegalJob()
			if q.set(&job, w.config.Rules); q.exactBelow == 0 {
				continue
			}
			if got, want := one(b, &q), scanLegalScalar(b, &q); min(got, noHit) != want {
				t.Fatalf("%d trucks, job %+v: got %#x, want %#x", b.n, job, got, want)
			}
		}
	}
}

func (w *world) legalBlock(t *testing.T, size int) *legalBlock {
	trucks := make([]Truck, blockSize)
	for id := range size {
		trucks[id] = w.anyLegalTruck(id)
	}
	fleet, err := NewFleet(testMarkets, trucks, w.config)
	if err != nil {
		t.Fatal(err)
	}
	l := fleet.markets[0].leaf
	for l.n > size {
		l.remove(l.n - 1)
	}
	return l.legal
}

// Weeks run out and restart as the fleet works, and the index must keep up.
func TestALargeLegalFleetEqualsThePlainRule(t *testing.T) {
	forWorlds(t, 8, func(t *testing.T, w *world) {
		legalWorld(w)
		trucks := make([]Truck, 600)
		for id := range trucks {
			trucks[id] = w.anyLegalTruck(id)
		}
		fleet, err := NewFleet(testMarkets, trucks, w.config)
		if err != nil {
			t.Fatal(err)
		}
		plain, start := plainFleet{w.config.Rules, [][]Truck{trucks, nil, nil, nil}}, w.now
		for step := range 800 {
			w.now = start + Hours(step/20)
			job := w.anyLegalJob()
			job.Destination = 0
			if step%20 == 0 {
				checkLegalBounds(t, fleet, &job)
			}
			var a Assignment
			if fleet.Best(&job, &a) {
				fleet.Apply(&a)
			}
			if want, _ := plain.serve(&job); a.After != want {
				t.Fatalf("job %+v:\ngot  %+v\nwant %+v", job, a.After, want)
			}
		}
	})
}

// checkLegalBounds holds the bound of every node to every truck below it.
func checkLegalBounds(t *testing.T, fleet *Fleet, job *Job) {
	s := legalSearch{shared: fleet.shared, job: job}
	s.query.set(job, fleet.config.Rules)
	var check func(n *node) key
	check = func(n *node) key {
		best := noTruck
		if !n.isLeaf() {
			best = min(check(n.children[0]), check(n.children[1]))
		}
		for slot := 0; n.isLeaf() && slot < n.count; slot++ {
			if trip := fleet.config.Rules.Schedule(n.leaf.truck(slot, 0), job); trip.Outcome == Served {
				best = min(best, newKey(trip.Truck.Free.floor()-s.query.end, n.leaf.rank[slot]))
			}
		}
		if best < noTruck && s.bound(n) > best {
			t.Fatalf("job %+v, box %v to %v: the bound %#x is above the key %#x", *job, n.low, n.high, s.bound(n), best)
		}
		return best
	}
	check(fleet.markets[0].tree)
}
