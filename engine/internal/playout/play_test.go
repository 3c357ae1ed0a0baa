package playout

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"freightbid/soa"
)

const hour = soa.TicksPerHour

// plainFleet is the benchmark as it is stated: lists of trucks in the order they joined.
type plainFleet [][]soa.Truck

func (f plainFleet) serve(rules soa.Rules, j *soa.Job) bool {
	best, after := -1, soa.Truck{}
	for i, t := range f[j.Origin] {
		if trip := rules.Schedule(t, j); trip.Outcome == soa.Served && (best < 0 || trip.Truck.Free < after.Free) {
			best, after = i, trip.Truck
		}
	}
	if best >= 0 {
		f[j.Origin] = slices.Delete(f[j.Origin], best, best+1)
		f[j.Destination] = append(f[j.Destination], after)
	}
	return best >= 0
}

func (o *Offer) job() *soa.Job {
	at := func(t Ticks) soa.Hours { return (o.Hour + t).Hours() }
	return &soa.Job{
		Origin: o.Origin, Destination: o.Destination, Hour: at(0),
		PickupEarliest: at(o.PickupEarliest), PickupLatest: at(o.PickupLatest),
		DeliveryEarliest: at(o.DeliveryEarliest), DeliveryLatest: at(o.DeliveryLatest),
		Deadhead: o.Deadhead.Hours(), Loading: o.Loading.Hours(), Linehaul: o.Linehaul.Hours(), Unloading: o.Unloading.Hours(),
	}
}

// inOrder lists a market's trucks as they joined it.
func (p *Pair) inOrder(m soa.Market, side int) (trucks []truck) {
	small := &p.markets[m][side]
	if small.n == isLarge {
		l := p.large[m][side]
		for _, slot := range l.slotOf[:l.nextPlace] {
			if slot != gone {
				trucks = append(trucks, truck{l.trueFree[slot], Ticks(l.driveLeft[slot]), Ticks(l.dutyLeft[slot])})
			}
		}
		return trucks
	}
	for _, order := range slices.SortedFunc(slices.Values(small.order[:small.n]), cmp.Compare) {
		slot := order & slotMask
		trucks = append(trucks, truck{small.trueFree[slot], Ticks(small.driveLeft[slot]), Ticks(small.dutyLeft[slot])})
	}
	return trucks
}

// dice draws times on a grid, or a tick beside it, so that ties and exact limits are common.
type dice struct {
	*rand.Rand
	grid Ticks
}

func (d dice) upTo(most Ticks) Ticks {
	t := Ticks(d.IntN(int(most/d.grid)+1)) * d.grid
	if d.IntN(8) == 0 {
		t += Ticks(d.IntN(3)) - 1
	}
	return min(max(t, 0), most)
}

// stage is mostly short, as drawn ones are.
func (d dice) stage() Ticks {
	if d.IntN(6) == 0 {
		return d.upTo(LongestStage - 1)
	}
	return d.upTo(2 * hour)
}

func (d dice) offer(at Ticks, markets int) Offer {
	o := Offer{Profit: d.NormFloat64(), Hour: at, Deadhead: d.stage(), Loading: d.stage(), Unloading: d.stage()}
	o.Origin = soa.Market(min(d.IntN(markets), d.IntN(markets)))
	if o.Destination = o.Origin; d.IntN(4) == 0 {
		o.Destination = soa.Market(d.IntN(markets))
	}
	o.Linehaul = d.upTo([...]Ticks{3 * hour, 3 * hour, 12 * hour, 50 * hour}[d.IntN(4)])
	o.PickupEarliest = d.upTo(7 * hour)
	o.PickupLatest = o.PickupEarliest + d.upTo(LatestPickup-o.PickupEarliest)
	unhindered := max(o.PickupEarliest, o.Deadhead) + o.Loading + o.Linehaul
	o.DeliveryEarliest = max(unhindered-2*hour+d.upTo(4*hour), 0)
	o.DeliveryLatest = o.DeliveryEarliest + d.upTo(25*hour+o.Linehaul)
	return o
}

func testAgainstThePlainRule(t *testing.T, k kernel, seed uint64, size int) {
	d := dice{rand.New(rand.NewPCG(seed, 1)), [...]Ticks{hour, hour / 2, 1}[seed%3]}
	rules, markets, epoch := soa.Rules{NoHOS: seed%7 == 6}, 1+d.IntN(3), d.upTo(1000*hour)
	trucks := make([]soa.Truck, size)
	for i := range trucks {
		free := max(epoch-5*hour+d.upTo([...]Ticks{8 * hour, 25 * hour, 90 * hour}[d.IntN(3)]), 0)
		trucks[i] = soa.Config{Rules: rules}.Admit(soa.Truck{
			ID: int32(i), Market: soa.Market(d.IntN(markets)), Free: free.Hours(), Drive: d.upTo(driveLimit).Hours(), Duty: d.upTo(dutyLimit).Hours(),
		})
	}
	trucks[0].Market = 0
	fleet, err := soa.NewFleet(markets, trucks, soa.Config{Rules: rules})
	if err != nil {
		t.Fatal(err)
	}
	tender := &soa.Job{Destination: soa.Market(d.IntN(markets)), Hour: epoch.Hours(), PickupLatest: 2000, DeliveryLatest: 2000, Linehaul: 2}
	var a soa.Assignment
	if !fleet.Best(tender, &a) {
		t.Fatal("no truck can serve a job with weeks to spare")
	}
	var start Pair
	start.Load(fleet, markets, &a, epoch, rules)

	// The second round reuses the first's memory.
	pairs, player := make([]Pair, 1+d.IntN(3)), Player{kernel: k}
	for range 2 {
		plain, earned := make([][2]plainFleet, len(pairs)), make([][2]float64, len(pairs))
		for i := range pairs {
			pairs[i].CopyFrom(&start)
			for side := range plain[i] {
				plain[i][side] = make(plainFleet, markets)
				for _, truck := range trucks {
					plain[i][side][truck.Market] = append(plain[i][side][truck.Market], truck)
				}
			}
			plain[i][1].serve(rules, tender)
		}
		for now := epoch; now < epoch+50*hour; now += Ticks(1+d.IntN(6)) * hour {
			for i := range pairs {
				pairs[i].Cover(now)
				offers := make([]Offer, d.IntN(min(10+size/3, MaxOffers)))
				var misses [2]float64
				for n := range offers {
					offers[n] = d.offer(now, markets)
					for side := range 2 {
						if plain[i][side].serve(rules, offers[n].job()) {
							earned[i][side] += offers[n].Profit
						} else {
							misses[side]++
						}
					}
				}
				earned[i][0], earned[i][1] = earned[i][0]-misses[0], earned[i][1]-misses[1]
				pairs[i].SetOffers(offers)
			}
			player.Play(pairs)
			for i := range pairs {
				if pairs[i].ChargeMisses(1); pairs[i].Earned != earned[i] {
					t.Fatalf("by hour %v, pair %d earned %v, want %v", now.Hours(), i, pairs[i].Earned, earned[i])
				}
				checkTrucks(t, &pairs[i], plain[i])
			}
		}
	}
}

func checkTrucks(t *testing.T, p *Pair, plain [2]plainFleet) {
	t.Helper()
	for side, fleet := range plain {
		for m, trucks := range fleet {
			var want []truck
			for _, t := range trucks {
				want = append(want, truck{max(t.Free.Ticks()-p.epoch, 0), driveLimit - t.Drive.Ticks(), dutyLimit - t.Duty.Ticks()})
			}
			if got := p.inOrder(soa.Market(m), side); !slices.Equal(got, want) || p.Count(soa.Market(m), side) != len(want) {
				t.Fatalf("side %d has in market %d\n%v, want\n%v", side, m, got, want)
			}
		}
	}
}

// The sizes put markets below, across and well above the limit of a small one.
func sizeFor(seed uint64) int { return [...]int{1, 5, 40, 128, 250, 12, 70, 129, 30, 600}[seed%10] }

func TestEveryKernelPlaysAsThePlainRuleDoes(t *testing.T) {
	for _, k := range soa.Kernels() {
		for seed := range uint64(42) {
			t.Run(fmt.Sprintf("%v/seed=%d", k, seed), func(t *testing.T) { testAgainstThePlainRule(t, kernelFor(k), seed, sizeFor(seed)) })
		}
	}
}

func TestASmallMarketKeepsItsOrderWhenItsPlacesRunOut(t *testing.T) {
	p := new(Pair)
	p.resize(1)
	m, random := &p.markets[0][0], rand.New(rand.NewPCG(1, 1))
	var want []truck
	for i := range Ticks(3 * places) {
		if m.n == 100 {
			slot := random.IntN(m.n)
			want = slices.DeleteFunc(want, func(t truck) bool { return t.free == m.trueFree[slot] })
			m.remove(slot)
		}
		m.add(truck{free: i})
		want = append(want, truck{free: i})
	}
	if got := p.inOrder(0, 0); !slices.Equal(got, want) {
		t.Errorf("the order is\n%v, want\n%v", got, want)
	}
}

func TestTheJobsExample(t *testing.T) {
	p := new(Pair)
	p.SetOffers([]Offer{{
		Hour: 2 * hour, Deadhead: hour, Loading: 2 * hour, Linehaul: 4 * hour, Unloading: 1.5 * hour,
		PickupEarliest: 3 * hour, PickupLatest: 7 * hour, DeliveryEarliest: 8 * hour, DeliveryLatest: 20 * hour,
	}})
	want := job{
		pickupFrom: 4 * hour, deliverFrom: 3 * hour, pickupBy: 8 * hour, pickupByIfResting: 5 * hour,
		deadhead: hour, driven: 5 * hour, hauled: 7 * hour, unloaded: 8.5 * hour, duration: 8.5 * hour,
	}
	if p.jobs[0] != want {
		t.Errorf("the job is %+v, want %+v", p.jobs[0], want)
	}
	if got := want.finish(3*hour, 3*hour, dutyLimit); got != 14*hour {
		t.Errorf("the finish is %v, want 14 hours", got.Hours())
	}
}
