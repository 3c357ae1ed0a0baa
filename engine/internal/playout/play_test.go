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

// offer is a tender as the engine draws it.
type offer struct {
	origin, destination                    soa.Market
	hour, lead, pickup, delivery           Ticks
	opens, closes                          Ticks
	deadhead, loading, linehaul, unloading Ticks
	profit                                 float64
}

func (o *offer) job() *soa.Job {
	at := func(t Ticks) soa.Hours { return (o.hour + o.lead + t).Hours() }
	return &soa.Job{
		Origin: o.origin, Destination: o.destination, Hour: o.hour.Hours(),
		PickupEarliest: at(0), PickupLatest: at(o.pickup), DeliveryEarliest: at(o.opens), DeliveryLatest: at(o.closes + o.delivery),
		Deadhead: o.deadhead.Hours(), Loading: o.loading.Hours(), Linehaul: o.linehaul.Hours(), Unloading: o.unloading.Hours(),
	}
}

func (o *offer) write(t *Tape, i uint8, epoch Ticks, rules soa.Rules) {
	route := NewRoute(o.origin, o.destination, o.linehaul, o.opens, o.closes, rules)
	t.SetRoute(i, &route)
	t.SetWindows(i, &route, o.lead, o.pickup, o.delivery)
	t.Hour[i], t.Profit[i] = uint16(o.hour-epoch), o.profit
	t.Deadhead[i], t.Loading[i], t.Unloading[i] = uint16(o.deadhead), uint16(o.loading), uint16(o.unloading)
}

// inOrder lists a market's trucks as they joined it.
func (p *Pair) inOrder(m soa.Market, side int) (trucks []truck) {
	small := &p.markets[m][side]
	if small.n == isLarge {
		l := p.large[m][side]
		for _, slot := range l.slotOf[:l.slots] {
			if l.trueFree[slot] != gap {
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

func (d dice) offer(at Ticks, markets int) offer {
	o := offer{profit: d.NormFloat64(), hour: at, deadhead: d.stage(), loading: d.stage(), unloading: d.stage()}
	o.origin = soa.Market(min(d.IntN(markets), d.IntN(markets)))
	if o.destination = o.origin; d.IntN(4) == 0 {
		o.destination = soa.Market(d.IntN(markets))
	}
	o.linehaul = d.upTo([...]Ticks{3 * hour, 3 * hour, 12 * hour, 50 * hour}[d.IntN(4)])
	if d.IntN(30) == 0 { // more work than a lane holds
		o.deadhead, o.linehaul, o.unloading = LongestStage-1-d.upTo(4*hour), driveLimit-d.upTo(2*hour), LongestStage-1-d.upTo(2*hour)
	}
	o.lead, o.delivery = d.upTo(LongestStage), d.upTo(LongestWindow)
	o.pickup = d.upTo(LatestPickup - o.lead)
	o.closes = o.linehaul + d.upTo(LongestLeeway)
	o.opens = o.closes - d.upTo(min(o.closes, 12*hour))/Ticks(1+3*d.IntN(2))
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
	pairs, player, rounds := make([]Pair, 1+d.IntN(3)), Player{kernel: k}, 2
	if size > 1000 {
		pairs, rounds = pairs[:1], 1
	}
	for range rounds {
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
				pairs[i].Offers = d.IntN(min(10+size/3, MaxOffers+1))
				var misses [2]float64
				for n, epoch := 0, pairs[i].Cover(now); n < pairs[i].Offers; n++ {
					o := d.offer(now, markets)
					o.write(&pairs[i].Tape, uint8(n), epoch, rules)
					for side := range 2 {
						if plain[i][side].serve(rules, o.job()) {
							earned[i][side] += o.profit
						} else {
							misses[side]++
						}
					}
				}
				earned[i][0], earned[i][1] = earned[i][0]-misses[0], earned[i][1]-misses[1]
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
				dutyLeft := dutyLimit - t.Duty.Ticks()
				want = append(want, truck{max(t.Free.Ticks()-p.epoch, 0), min(driveLimit-t.Drive.Ticks(), dutyLeft), dutyLeft})
			}
			if got := p.inOrder(soa.Market(m), side); !slices.Equal(got, want) || p.Count(soa.Market(m), side) != len(want) {
				t.Fatalf("side %d has in market %d\n%v, want\n%v", side, m, got, want)
			}
		}
	}
}

// The sizes put markets below, across and well above the limit of a small one.
func sizeFor(seed uint64) int { return [...]int{1, 5, 40, 127, 250, 12, 70, 128, 30, 400}[seed%10] }

func TestEveryKernelPlaysAsThePlainRuleDoes(t *testing.T) {
	for _, k := range soa.Kernels() {
		for seed := range uint64(30) {
			t.Run(fmt.Sprintf("%v/seed=%d", k, seed), func(t *testing.T) { testAgainstThePlainRule(t, kernelFor(k), seed, sizeFor(seed)) })
		}
	}
}

// Only a market with many trucks in reach is searched a piece at a time.
func TestAVeryLargeMarketPlaysAsThePlainRuleDoes(t *testing.T) {
	for seed := range uint64(7) {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) { testAgainstThePlainRule(t, kernelFor(soa.Kernels()[0]), seed, 2500) })
	}
}

func TestAMarketKeepsItsOrderWhenItsPlacesOrItsSlotsRunOut(t *testing.T) {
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
	for free := range Ticks(50) {
		p.join(0, 0, truck{free: free}, 0)
		want = append(want, truck{free: free})
	}
	if got := p.inOrder(0, 0); m.n != isLarge || !slices.Equal(got, want) {
		t.Errorf("the order is\n%v, want\n%v", got, want)
	}
}

func TestTheTapesExample(t *testing.T) {
	o := offer{
		hour: 2 * hour, deadhead: hour, loading: 2 * hour, linehaul: 4 * hour, unloading: 1.5 * hour,
		lead: 3 * hour, pickup: 4 * hour, opens: 5 * hour, closes: 5 * hour, delivery: 12 * hour,
	}
	tape := new(Tape)
	o.write(tape, 0, 0, soa.Rules{})
	tape.derive(0)
	got := []Ticks{
		Ticks(tape.pickupFrom[0]), Ticks(tape.deliverFrom[0]), Ticks(tape.pickupBy[0]), Ticks(tape.pickupByIfResting[0]),
		Ticks(tape.driven[0]), Ticks(tape.hauled[0]), Ticks(tape.unloaded[0]), tape.finish(0, 3*hour, 3*hour, dutyLimit),
	}
	if want := []Ticks{4 * hour, 3 * hour, 8 * hour, 5 * hour, 5 * hour, 7 * hour, 8.5 * hour, 14 * hour}; !slices.Equal(got, want) {
		t.Errorf("got %v ticks, want %v", got, want)
	}
}
