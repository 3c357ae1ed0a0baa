package soa

import (
	"slices"
	"testing"
)

// Every size of block is tried, on jobs at the limits of a narrow query. The padding
// once held fresh trucks, which would win if they were counted.
func TestEveryBlockSizeAndEdgeOfALane(t *testing.T) {
	forWorlds(t, 8, func(t *testing.T, w *world) {
		w.config, w.grid = Config{Kernel: w.config.Kernel}, Ticks(1).Hours()
		for size := range blockSize + 1 {
			trucks := make([]Truck, blockSize)
			for id := range size {
				trucks[id] = w.truck(id, 0)
				trucks[id].Free += 30 * Hours(w.IntN(3)) // up to and past the range of a lane
			}
			fleet, err := NewFleet(testMarkets, trucks, w.config)
			if err != nil {
				t.Fatal(err)
			}
			for l := fleet.markets[0].leaf; l.n > size; {
				l.remove(l.n - 1)
			}
			plain := plainFleet{markets: [][]Truck{trucks[:size], nil, nil, nil}}
			for range 6 {
				job := w.job()
				job.Origin = 0
				if w.IntN(2) == 0 {
					job.PickupLatest = job.Deadhead + (narrowPickup + Ticks(w.IntN(3)-1)).Hours()
					job.DeliveryLatest = job.PickupLatest + w.upTo(120)
				}
				var a Assignment
				found := fleet.Best(&job, &a)
				if want, outcome := plain.clone().serve(&job); found != (outcome == Served) || a.After != want {
					t.Fatalf("%d trucks, job %+v: got %+v, want %v %+v", size, job, a.After, outcome, want)
				}
			}
		}
	})
}

func TestParseKernel(t *testing.T) {
	if k, err := ParseKernel("auto"); err != nil || k != Kernels()[0] {
		t.Errorf("auto is %v, %v", k, err)
	}
	for _, k := range []Kernel{AVX512, AVX2, NEON, Scalar} {
		if _, err := ParseKernel(k.String()); (err == nil) != slices.Contains(Kernels(), k) {
			t.Errorf("%v: %v, and the processor has %v", k, err, Kernels())
		}
	}
	if _, err := ParseKernel("avx"); err == nil {
		t.Error("an unknown name was accepted")
	}
}
