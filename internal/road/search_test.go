package road

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"freightbid/internal/testing/asmsim"
	"freightbid/soa"
)

// world draws a region, a fleet and jobs. Some regions have so few places that leaves are crowded.
type world struct {
	*rand.Rand
	*Plan
	places int
}

func newWorld(seed uint64, kernel soa.Kernel) *world {
	w := &world{Rand: rand.New(rand.NewPCG(seed, 1))}
	w.places = []int{2, 30, 300}[w.IntN(3)]
	atlas, span := new(Atlas), []float64{1, 8, 25}[w.IntN(3)]
	for range w.places {
		atlas.Add(25+span*w.Float64(), -110+2*span*w.Float64(), []float64{0, 10, 90}[w.IntN(3)])
	}
	trucks := make([]soa.Truck, []int{1, 20, 300}[w.IntN(3)])
	rules := soa.Rules{FMCSA: true}
	if w.IntN(5) == 0 {
		rules = soa.Rules{NoHOS: true}
	}
	for i := range trucks {
		drive := w.upTo(11)
		trucks[i] = soa.Config{Rules: rules}.Admit(soa.Truck{ID: int32(i), Market: w.place(), Free: w.upTo(30), Drive: drive, Duty: drive + w.upTo(3), Week: 14 + w.upTo(56)})
	}
	w.Plan = NewPlan(Config{Atlas: atlas, Rules: rules, Kernel: kernel, Reach: []float64{100, 400, 3000}[w.IntN(3)], Effort: []int{0, 1, 8, 40}[w.IntN(4)]}, trucks)
	return w
}

func (w *world) upTo(hours float64) soa.Hours { return soa.Hours(hours * w.Float64()).Ticks().Hours() }
func (w *world) place() soa.Market            { return soa.Market(w.IntN(w.places)) }

func (w *world) job() *soa.Job {
	j := &soa.Job{Origin: w.place(), Destination: w.place(), Hour: w.now, Loading: 1 + w.upTo(1), Unloading: 1, Linehaul: w.upTo(25)}
	j.PickupEarliest = w.now + w.upTo(100)
	j.PickupLatest, j.DeliveryEarliest = j.PickupEarliest+w.upTo(8), j.PickupEarliest+j.Linehaul+w.upTo(20)
	j.DeliveryLatest = j.DeliveryEarliest + w.upTo(40)
	return j
}

// play books what fits, and calls visit before each search.
func (w *world) play(jobs int, visit func(*soa.Job)) (legs []Leg) {
	keep := func(l Leg) {
		l.Job = new(*l.Job)
		legs = append(legs, l)
	}
	for load := range int32(jobs) {
		w.Advance(w.now+w.upTo(1), keep)
		job := w.job()
		visit(job)
		if _, ok := w.Fit(job); ok {
			w.Book(load)
		}
	}
	w.Booked(keep)
	return legs
}

func eachKernel(t *testing.T, seeds uint64, test func(*testing.T, *world)) {
	for _, kernel := range soa.Kernels() {
		t.Run(kernel.String(), func(t *testing.T) {
			for seed := range seeds {
				t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) { test(t, newWorld(seed, kernel)) })
			}
		})
	}
}

// The plain search tries every gap under the schedule rule.
func TestTheFinderMissesNoGapThatCouldServe(t *testing.T) {
	eachKernel(t, 30, func(t *testing.T, w *world) {
		w.play(60, func(job *soa.Job) {
			for _, x := range []*index{&w.ends, &w.between} {
				var f finder
				f.start(x, w.queryFor(job, 0), w.Kernel)
				found, last := map[address]bool{}, uint16(0)
				for a := f.next(worstRank, math.MaxInt); a != 0; a = f.next(worstRank, math.MaxInt) {
					if found[a] || f.lastRank < last {
						t.Fatalf("gap %d comes twice, or rank %d after %d", a, f.lastRank, last)
					}
					found[a], last = true, f.lastRank
				}
				for truck := range w.routes.size {
					for _, s := range w.routes.at(truck).stops {
						miles := w.Atlas.EmptyMiles(s.after.Market, job.Origin)
						if w.indexOf(s.isEnd) == x && !found[s.gap] && miles <= w.Reach && w.schedule(&stop{job: *job}, &s.after, miles) {
							t.Fatalf("truck %+v could serve %+v from %v miles", s.after, job, miles)
						}
					}
				}
			}
		})
	})
}

func TestEveryTruckOfACrowdedPlaceIsFound(t *testing.T) {
	const trucks = 40 * blockSlots
	atlas := new(Atlas)
	atlas.Add(32.8, -96.8, 10)
	fleet := make([]soa.Truck, trucks)
	for i := range fleet {
		fleet[i].ID = int32(i)
	}
	plan := NewPlan(Config{Atlas: atlas, Rules: soa.Rules{FMCSA: true}, Kernel: soa.Scalar, Reach: 400, Effort: 1}, fleet)
	job := soa.Job{PickupEarliest: 5, PickupLatest: 6, DeliveryLatest: 20, Loading: 1, Linehaul: 4, Unloading: 1}
	for load := range int32(trucks) {
		if _, ok := plan.Fit(&job); !ok {
			t.Fatalf("load %d found none of the %d free trucks", load, trucks-load)
		}
		plan.Book(load)
	}
}

func TestEveryKernelMakesTheSamePlan(t *testing.T) {
	for seed := range uint64(20) {
		want := newWorld(seed, soa.Scalar).play(200, func(*soa.Job) {})
		for _, kernel := range soa.Kernels() {
			if got := newWorld(seed, kernel).play(200, func(*soa.Job) {}); !reflect.DeepEqual(got, want) {
				t.Errorf("seed %d: %v plans otherwise", seed, kernel)
			}
		}
	}
}

func TestInterpretedKernelsEqualTheScalarOne(t *testing.T) {
	constants := map[string]int64{"rest": int64(rest), "restart": int64(restart), "laneNever": laneNever, "missed": missed, "worstRank": worstRank}
	for file, name := range map[string]string{"scan_avx512_amd64.s": "scanAVX512", "scan_avx2_amd64.s": "scanAVX2"} {
		program, err := asmsim.Load(file, constants, block{}, query{})
		if err != nil {
			t.Fatal(err)
		}
		hits := 0
		for seed := range uint64(25) {
			w := newWorld(seed, soa.Scalar)
			w.play(40, func(job *soa.Job) {
				x, q := []*index{&w.ends, &w.between}[w.IntN(2)], w.queryFor(job, w.upTo(50))
				b := x.blocks.at(x.leafAt(w.points[job.Origin]))
				q.lastRank, q.nextSlot = uint16(w.IntN(3)*500), uint16(w.IntN(blockSlots))
				q.nextRank = q.lastRank + 1
				got, err := program.Call(name, b, &q)
				if want := scanScalar(b, &q); err != nil || min(hit(got), missed<<16) != want {
					t.Fatalf("%s, seed %d: %#x, %v; want %#x", name, seed, got, err, want)
				} else if want>>16 < missed {
					hits++
				}
			})
		}
		if hits < 100 {
			t.Errorf("only %d scans found a gap", hits)
		}
	}
}

func emptyMiles(p *Plan) (miles float64) {
	p.Booked(func(l Leg) { miles += l.EmptyMiles })
	return miles
}

func TestABranchAddsWhatItSaysAndLeavesItsLenderAlone(t *testing.T) {
	for seed := range uint64(30) {
		w, branch := newWorld(seed, soa.Scalar), new(Plan)
		got := w.play(80, func(job *soa.Job) {
			branch.Borrow(w.Plan)
			for range 3 {
				before := emptyMiles(branch)
				if fit, ok := branch.Fit(job); ok {
					if branch.Book(0); math.Abs(emptyMiles(branch)-before-fit.AddedMiles) > 1e-6 {
						t.Fatalf("seed %d: added %v miles, not %v", seed, emptyMiles(branch)-before, fit.AddedMiles)
					}
				}
			}
		})
		if want := newWorld(seed, soa.Scalar).play(80, func(*soa.Job) {}); !reflect.DeepEqual(got, want) {
			t.Errorf("seed %d: branches changed the plan", seed)
		}
	}
}

func TestWithNoEffortALoadKeepsItsTruck(t *testing.T) {
	for seed := range uint64(20) {
		w, truckOf := newWorld(seed, soa.Scalar), map[int32]int32{}
		w.Effort = 0
		check := func(l Leg) {
			if first, known := truckOf[l.Load]; known && first != l.Before.ID {
				t.Fatalf("seed %d: load %d moved", seed, l.Load)
			}
			truckOf[l.Load] = l.Before.ID
		}
		for leg := range slices.Values(w.play(150, func(*soa.Job) { w.Booked(check) })) {
			check(leg)
		}
	}
}

func TestMilesAreGreatCirclesTimesTheCircuity(t *testing.T) {
	var atlas Atlas
	atlas.Add(0, 0, 10)
	atlas.Add(0, 90, 10)
	if got, want := atlas.Miles(0, 1), 1.18*3958.8*math.Pi/2; math.Abs(got-want) > 1e-6 || atlas.EmptyMiles(1, 1) != 10 {
		t.Errorf("a quarter of the equator is %v miles, want %v", got, want)
	}
}

func BenchmarkScan(b *testing.B) {
	for _, kernel := range soa.Kernels() {
		b.Run(kernel.String(), func(b *testing.B) {
			w, full := newWorld(1, kernel), newBlock()
			for !full.full() {
				full.add(&gap{at: w.points[w.place()], free: inMiles(w.upTo(100)), shiftLeft: 300, weekLeft: 2000, span: laneNever})
			}
			q := w.queryFor(w.job(), 0)
			for b.Loop() {
				scan(kernel, &full, &q)
			}
		})
	}
}
