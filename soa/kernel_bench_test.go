package soa

import "testing"

// BenchmarkKernel is the scan alone, on five pairs of markets with 53 trucks each,
// as Texas has in the tight scenario.
func BenchmarkKernel(b *testing.B) {
	const pairs, trucks, steps = 5, 53, 128
	for _, kernel := range Kernels() {
		b.Run("kernel="+kernel.String(), func(b *testing.B) {
			w := newWorld(1, kernel)
			w.config, w.grid = Config{Kernel: kernel}, Ticks(1).Hours()
			tasks := make([]task, pairs)
			for i := range tasks {
				t := &tasks[i]
				for side := range t.markets {
					all := make([]Truck, trucks)
					for id := range all {
						all[id] = w.truck(id, 0)
					}
					fleet, err := NewFleet(1, all, w.config)
					if err != nil {
						b.Fatal(err)
					}
					t.markets[side] = fleet.markets
				}
				for len(t.queries) < steps {
					var q query
					job := w.job()
					job.Origin = 0
					if q.setJob(&job, Rules{}); q.form == narrow {
						t.queries = append(t.queries, q)
					}
				}
			}
			for step := 0; b.Loop(); step++ {
				kernel.scanPairs(tasks, step%steps)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*2*pairs), "ns/assignment")
		})
	}
}

// BenchmarkCycle converts nanoseconds to cycles: a 64-bit multiplication that waits
// for the one before takes three on current processors.
func BenchmarkCycle(b *testing.B) {
	const chain, cycles = 4096, 3
	x := uint64(b.N) | 1
	for b.Loop() {
		for range chain / 4 {
			x *= x
			x *= x
			x *= x
			x *= x
		}
	}
	if x%2 == 0 {
		b.Fatal("a power of an odd number is even")
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*chain*cycles), "ns/cycle")
}
