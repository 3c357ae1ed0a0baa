package soa

import (
	"math"
	"slices"
	"testing"
)

func TestASampleIsAFairPartOfTheFleet(t *testing.T) {
	forWorlds(t, 40, func(t *testing.T, w *world) {
		total := w.size() + 1
		parent, plain := w.fleets(t, total)
		w.play(t, parent, plain, 100)
		var sample Fleet
		for range 10 {
			job, size := w.job(), 1+w.IntN(total+2)
			var a Assignment
			if !parent.Best(&job, &a) {
				continue
			}
			sampled := sample.BorrowSample(parent, &a, size, w.Float64())
			if size = min(size, total); sample.Size() != size {
				t.Fatalf("%d trucks, want %d", sample.Size(), size)
			}
			part := plainFleet{rules: plain.rules}
			for m, all := range plain.markets {
				some := sample.Trucks(Market(m), nil)
				inOrder := slices.DeleteFunc(slices.Clone(all), func(truck Truck) bool { return !slices.Contains(some, truck) })
				if share := float64(size*len(all)) / float64(total); !slices.Equal(some, inOrder) || math.Abs(float64(len(some))-share) > 2 {
					t.Fatalf("market %d has %v, want about %.1f of %v", m, some, share, all)
				}
				part.markets = append(part.markets, some)
			}
			// The best of all trucks is the best of any that include it.
			if after, _ := part.serve(&job); after != a.After {
				t.Fatalf("the sample gives the job to %+v, want %+v", after, a.After)
			}
			sample.Apply(&sampled)
			w.play(t, &sample, part, 20)
			checkSame(t, "sample", &sample, part)
		}
		checkSame(t, "parent", parent, plain)
	})
}
