package soa

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

// plainFleet is the assignment rule as the benchmark states it: a list per
// market, in joining order, scanned with the plain rule.
type plainFleet struct {
	rules   Rules
	markets [][]Truck
}

func (p plainFleet) clone() plainFleet {
	p.markets = slices.Clone(p.markets)
	for m := range p.markets {
		p.markets[m] = slices.Clone(p.markets[m])
	}
	return p
}

func (p plainFleet) serve(job *Job) (after Truck, outcome Outcome) {
	winner, outcome := -1, NoTruck
	for i, truck := range p.markets[job.Origin] {
		trip := p.rules.Schedule(truck, job)
		outcome = trip.Outcome
		if outcome == Served && (winner < 0 || trip.Truck.Free < after.Free) {
			winner, after = i, trip.Truck
		}
	}
	if winner < 0 {
		return Truck{}, outcome
	}
	p.markets[job.Origin] = slices.Delete(p.markets[job.Origin], winner, winner+1)
	p.markets[job.Destination] = append(p.markets[job.Destination], after)
	return after, Served
}

const testMarkets = 4 // the last starts empty

// world makes random trucks and jobs on a grid. A coarse grid gives many ties,
// and many arrivals exactly at a window's edge or a clock's limit.
type world struct {
	*rand.Rand
	config Config
	grid   Hours
	now    Hours
}

func newWorld(seed uint64, kernel Kernel) *world {
	w := &world{Rand: rand.New(rand.NewPCG(seed, 1)), config: Config{Kernel: kernel}}
	w.grid = []Hours{1, 0.5, 0.125, Ticks(1).Hours()}[w.IntN(4)]
	w.config.Rules = Rules{NoWindows: w.IntN(8) == 0, NoHOS: w.IntN(8) == 0}
	if w.config.Exact = w.IntN(5) == 0; w.config.Exact {
		w.grid, w.config.Rules.Rewind = 0.1, w.config.Rules.NoHOS
	}
	w.config.Rules.FMCSA = !w.config.Exact && seed%2 == 1
	return w
}

func (w *world) upTo(limit Hours) Hours { return Hours(Hours(w.IntN(int(limit/w.grid)+1)) * w.grid) }

// usually draws up to usual, and now and then up to rare.
func (w *world) usually(usual, rare Hours) Hours {
	if w.IntN(12) == 0 {
		return w.upTo(rare)
	}
	return w.upTo(usual)
}

func (w *world) truck(id int, market Market) Truck {
	truck := Truck{ID: int32(id), Market: market, Free: w.upTo(12), Drive: w.upTo(DriveLimit), Duty: w.upTo(DutyLimit)}
	if w.config.Rules.FMCSA {
		truck.SinceBreak, truck.Week = w.usually(0, BreakAfter), WeekLimit-w.usually(20, WeekLimit)
		if w.IntN(20) == 0 {
			truck.Drive, truck.Duty = 0, 0
		}
	}
	return w.config.Admit(truck)
}

func (w *world) job() Job {
	j := Job{Origin: Market(max(w.IntN(testMarkets+3)-3, 0)), Hour: w.now}
	if j.Destination = j.Origin; w.IntN(4) == 0 {
		j.Destination = Market(w.IntN(testMarkets))
	}
	j.Deadhead, j.Linehaul = w.usually(3, 14), w.usually(5, 60)
	j.Loading, j.Unloading = w.usually(4, 17), w.usually(4, 17)
	j.PickupEarliest = j.Hour + w.usually(8, 25) - 1
	j.PickupLatest = j.PickupEarliest + w.usually(8, 30)
	j.DeliveryEarliest = j.PickupEarliest + j.Linehaul + w.usually(6, 40)
	j.DeliveryLatest = j.DeliveryEarliest + w.usually(20, 70) + w.upTo(j.Linehaul)
	return j
}

func (w *world) fleets(t testing.TB, trucks int) (*Fleet, plainFleet) {
	plain := plainFleet{w.config.Rules, make([][]Truck, testMarkets)}
	var all []Truck
	for id := range trucks {
		truck := w.truck(id, Market(max(w.IntN(testMarkets+3)-4, 0)))
		all, plain.markets[truck.Market] = append(all, truck), append(plain.markets[truck.Market], truck)
	}
	fleet, err := NewFleet(testMarkets, all, w.config)
	if err != nil {
		t.Fatal(err)
	}
	return fleet, plain
}

// size is usually within one block, and sometimes needs the index.
func (w *world) size() int {
	return []int{w.IntN(6), w.IntN(150), 180 + w.IntN(100), w.IntN(1200)}[w.IntN(4)]
}

// play serves random jobs in both fleets and checks each answer.
func (w *world) play(t *testing.T, fleet *Fleet, plain plainFleet, jobs int) {
	t.Helper()
	for range jobs {
		if w.IntN(jobs) < 20 {
			w.now++
		}
		job := w.job()
		idle := 0
		for _, truck := range plain.markets[job.Origin] {
			if truck.Free <= w.now {
				idle++
			}
		}
		if got := fleet.FreeBy(job.Origin, w.now); got != idle {
			t.Fatalf("%d trucks are free, want %d", got, idle)
		}
		var a Assignment
		outcome := Served
		if fleet.Best(&job, &a) {
			fleet.Apply(&a)
		} else {
			outcome = fleet.Miss(&job)
		}
		if after, want := plain.serve(&job); outcome != want || a.After != after {
			t.Fatalf("%+v, job %+v:\ngot  %v %+v\nwant %v %+v", w.config, job, outcome, a.After, want, after)
		}
	}
}

func checkSame(t *testing.T, what string, fleet *Fleet, plain plainFleet) {
	t.Helper()
	for m, want := range plain.markets {
		if got := fleet.Trucks(Market(m), nil); !slices.Equal(got, want) || fleet.Count(Market(m)) != len(want) {
			t.Fatalf("%s, market %d:\ngot  %v\nwant %v", what, m, got, want)
		}
	}
}

// forWorlds runs a subtest, named after its kernel and seed, in each of n worlds.
func forWorlds(t *testing.T, n uint64, test func(*testing.T, *world)) {
	for _, kernel := range Kernels() {
		for seed := range n {
			if !t.Run(fmt.Sprintf("%v/seed=%d", kernel, seed), func(t *testing.T) { test(t, newWorld(seed, kernel)) }) {
				return
			}
		}
	}
}

func TestFleetEqualsThePlainRule(t *testing.T) {
	forWorlds(t, 200, func(t *testing.T, w *world) {
		size := w.size()
		fleet, plain := w.fleets(t, size)
		w.play(t, fleet, plain, 200+size)
		checkSame(t, "fleet", fleet, plain)
	})
}

func TestBranchesNeverChangeEachOther(t *testing.T) {
	forWorlds(t, 40, func(t *testing.T, w *world) {
		parent, plain := w.fleets(t, w.size())
		kept := map[*Fleet]plainFleet{}
		var branch, twig Fleet
		for range 4 {
			w.play(t, parent, plain, 60)
			child, childPlain := parent.Snapshot(), plain.clone()
			w.play(t, child, childPlain, 60)
			kept[child] = childPlain

			w.play(t, parent, plain, 10)
			branch.Borrow(parent)
			branchPlain := plain.clone()
			w.play(t, &branch, branchPlain, 60)
			twig.Borrow(&branch)
			w.play(t, &twig, branchPlain.clone(), 60)
			checkSame(t, "branch", &branch, branchPlain)
			checkSame(t, "parent", parent, plain)
			kept[branch.Snapshot()] = branchPlain
		}
		for fleet, want := range kept {
			checkSame(t, "snapshot", fleet, want)
		}
	})
}

func TestRanksAreRenumberedWhenTheyRunOut(t *testing.T) {
	forWorlds(t, 10, func(t *testing.T, w *world) {
		fleet, plain := w.fleets(t, w.size())
		fleet.markets[0].nextRank = maxRank - 3
		w.play(t, fleet, plain, 300)
		checkSame(t, "fleet", fleet, plain)
	})
}

func TestLayout(t *testing.T) {
	fleet, _ := newWorld(0, Auto).fleets(t, 1000)
	fleet.markets[0].eachLeaf(func(l leaf) {
		if address := uintptr(unsafe.Pointer(l.block)); address%64 != 0 {
			t.Errorf("a block lies at %#x, off a cache line", address)
		}
	})
}
