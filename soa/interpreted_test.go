package soa

import (
	"slices"
	"testing"

	"freightbid/internal/testing/asmsim"
)

// interpret returns a scan in an amd64 assembly file, for any processor to run.
func interpret[Job any](t *testing.T, file, name string) func(*block, *Job) hit {
	program, err := asmsim.Load(file, map[string]int64{
		"rest": int64(rest), "driveLimit": int64(driveLimit), "dutyLimit": int64(dutyLimit),
		"dutyOverDrive": int64(dutyOverDrive), "laneNever": int64(laneNever), "lastFinish": int64(lastFinish),
	}, block{}, query{}, limits{})
	if err != nil {
		t.Fatal(err)
	}
	return func(b *block, job *Job) hit {
		h, err := program.Call(name, b, job)
		if err != nil {
			t.Fatal(err)
		}
		return hit(h)
	}
}

func TestEveryKernelBoundsTheFinishesOfAnExactFleet(t *testing.T) {
	scans := []func(*block, *limits) hit{interpret[limits](t, "scan_avx512_amd64.s", "scanSoonestAVX512")}
	for _, kernel := range Kernels() {
		scans = append(scans, kernel.scanSoonest)
	}
	served := 0
	for seed := range uint64(4 * (blockSize + 1)) {
		w := newWorld(seed, Scalar)
		w.config.Exact, w.config.Rules.FMCSA = true, false
		trucks := make([]Truck, seed%(blockSize+1))
		for id := range trucks {
			trucks[id] = w.config.Admit(w.truck(id, 0))
		}
		fleet, err := NewFleet(testMarkets, trucks, w.config)
		if err != nil {
			t.Fatal(err)
		}
		var want limits
		job, b := w.job(), fleet.markets[0].block
		inTime := want.set(w.config.Rules, &job)
		least := scanSoonestScalar(b, &want)
		for slot, truck := range trucks {
			if trip := w.config.Rules.Schedule(truck, &job); trip.Outcome == Served {
				if served++; !inTime || Ticks(want.finishes[slot]) > min(ticksIn(trip.Truck.Free-want.end)+1, lastFinish) {
					t.Fatalf("seed %d: %+v serves %+v by %v, before its bound of %d", seed, truck, job, trip.Truck.Free, want.finishes[slot])
				}
			}
		}
		for i, scan := range scans {
			got := want
			clear(got.finishes[:])
			if h := scan(b, &got); min(h, hit(lastFinish)<<16) != min(least, hit(lastFinish)<<16) || !slices.Equal(got.finishes[:b.n], want.finishes[:b.n]) {
				t.Fatalf("seed %d, kernel %d: got %#x and %v, want %#x and %v", seed, i, h, got.finishes[:b.n], least, want.finishes[:b.n])
			}
		}
	}
	if served < 5000 {
		t.Errorf("only %d trucks served their job", served)
	}
}

// Blocks of every size are scanned for narrow queries, some at a lane's limit. The
// padding once held fresh trucks, which would win if they were counted.
func TestInterpretedKernelsEqualThePlainRule(t *testing.T) {
	scans := map[Kernel]func(*block, *query) hit{
		AVX512: interpret[query](t, "scan_avx512_amd64.s", "scanAVX512"),
		AVX2:   interpret[query](t, "scan_avx2_amd64.s", "scanAVX2"),
	}
	served, unserved := 0, 0
	for seed := range uint64(8 * (blockSize + 1)) {
		w, size := newWorld(seed, Scalar), int(seed%(blockSize+1))
		if w.config.Exact {
			w.grid = Ticks(1).Hours()
		}
		w.config = Config{Kernel: Scalar}
		trucks := make([]Truck, blockSize)
		for id := range size {
			trucks[id] = w.truck(id, 0)
			trucks[id].Free += 30 * Hours(w.IntN(3))
		}
		fleet, err := NewFleet(testMarkets, trucks, w.config)
		if err != nil {
			t.Fatal(err)
		}
		l := fleet.markets[0].leaf
		for l.n > size {
			l.remove(l.n - 1)
		}
		plain := plainFleet{markets: [][]Truck{trucks[:size], nil, nil, nil}}
		for range 5 {
			job := w.job()
			job.Origin = 0
			if w.IntN(4) == 0 {
				job.PickupLatest = job.Deadhead + (narrowPickup - Ticks(w.IntN(2))).Hours()
				job.DeliveryLatest = job.PickupLatest + w.upTo(120)
			}
			var q query
			if q.set(&job, Rules{}); q.form != narrow {
				continue
			}
			want, outcome := plain.clone().serve(&job)
			if outcome == Served {
				served++
			} else {
				unserved++
			}
			for kernel, scan := range scans {
				h := scan(l.block, &q)
				if (h < noHit) != (outcome == Served) || h < noHit && (l.id[h.slot()] != want.ID || (q.end+h.finish()).Hours() != want.Free) {
					t.Fatalf("%v, seed %d, job %+v: got hit %#x, want %v %+v", kernel, seed, job, h, outcome, want)
				}
				// Where the processor has the kernel, it checks the interpreter.
				if _, err := kernel.resolve(); err == nil && kernel.scan(l.block, &q) != h {
					t.Fatalf("%v, seed %d: the interpreter gives %#x and the processor %#x", kernel, seed, h, kernel.scan(l.block, &q))
				}
			}
		}
	}
	if served < 1000 || unserved < 200 {
		t.Errorf("only %d jobs were served and %d not", served, unserved)
	}
}
