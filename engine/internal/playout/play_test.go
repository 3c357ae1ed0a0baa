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
				trucks = append(trucks, l.lanes().truck(int(slot), l.trueFree[slot]))
			}
		}
		return trucks
	}
	for _, order := range slices.SortedFunc(slices.Values(small.order[:small.n]), cmp.Compare) {
		slot := order & slotMask
		trucks = append(trucks, small.lanes().truck(int(slot), small.trueFree[slot]))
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

// stretch may take an offer beyond the limits of a tape, as fitted distributions do.
func (d dice) stretch(o *offer) {
	times := []*Ticks{&o.lead, &o.pickup, &o.delivery, &o.closes, &o.deadhead, &o.loading, &o.unloading}
	for range d.IntN(3) {
		*times[d.IntN(len(times))] += d.upTo(40 * hour)
	}
	if d.IntN(4) == 0 {
		o.opens = o.closes
	}
}

func testAgainstThePlainRule(t *testing.T, k kernels, rules soa.Rules, seed uint64, size int) {
	d := dice{rand.New(rand.NewPCG(seed, 1)), [...]Ticks{hour, hour / 2, 1}[seed%3]}
	markets, epoch := 1+d.IntN(3), d.upTo(1000*hour)
	trucks := make([]soa.Truck, size)
	for i := range trucks {
		free := epoch - [...]Ticks{5 * hour, 5 * hour, 12 * hour, 40 * hour}[d.IntN(4)] + d.upTo([...]Ticks{8 * hour, 25 * hour, 90 * hour}[d.IntN(3)])
		trucks[i] = soa.Config{Rules: rules}.Admit(soa.Truck{
			ID: int32(i), Market: soa.Market(d.IntN(markets)), Free: free.Hours(), Drive: d.upTo(driveLimit).Hours(), Duty: d.upTo(dutyLimit).Hours(),
			SinceBreak: d.upTo(breakAfter * Ticks(d.IntN(2))).Hours(), Week: (weekLimit - d.upTo(weekLimit/Ticks(1+3*d.IntN(2)))).Hours(),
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
	pairs, player, rounds := make([]Pair, 1+d.IntN(3)), Player{kernel: k[timelineOf(rules).rule]}, 2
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
				pairs[i].Offers = 0
				var misses [2]float64
				epoch := pairs[i].Cover(now)
				for n := range d.IntN(min(10+size/3, MaxOffers+1)) {
					o := d.offer(now, markets)
					if d.IntN(5) == 0 {
						d.stretch(&o)
						pairs[i].Offer(o.job(), o.profit)
					} else {
						o.write(&pairs[i].Tape, uint8(n), epoch, rules)
						pairs[i].Offers++
					}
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
			var got, want []soa.Truck
			for _, t := range trucks {
				held := p.onTicks(&t, p.epoch)
				held.driveLeft = min(held.driveLeft, held.dutyLeft)
				want = append(want, p.inHours(held))
			}
			for _, t := range p.inOrder(soa.Market(m), side) {
				got = append(got, p.inHours(t))
			}
			if !slices.Equal(got, want) || p.Count(soa.Market(m), side) != len(want) {
				t.Fatalf("side %d has in market %d\n%v, want\n%v", side, m, got, want)
			}
		}
	}
}

// The sizes put markets below, across and well above the limit of a small one.
func sizeFor(seed uint64) int { return [...]int{1, 5, 40, 127, 250, 12, 70, 128, 30, 400}[seed%10] }

// forRules runs a test on seeds below n under the benchmark's rules and the legal ones, and on fewer under each ablation.
func forRules(t *testing.T, n uint64, test func(t *testing.T, rules soa.Rules, seed uint64)) {
	for _, rules := range []soa.Rules{
		{}, {FMCSA: true}, {NoWindows: true}, {FMCSA: true, NoWindows: true}, {NoHOS: true}, {FMCSA: true, NoHOS: true, NoWindows: true},
	} {
		for seed := range n {
			if !rules.NoHOS && !rules.NoWindows || seed <= n/3 {
				t.Run(fmt.Sprintf("%+v/seed=%d", rules, seed), func(t *testing.T) { test(t, rules, seed) })
			}
		}
	}
}

func TestEveryKernelPlaysAsThePlainRuleDoes(t *testing.T) {
	for _, k := range soa.Kernels() {
		t.Run(k.String(), func(t *testing.T) {
			forRules(t, 20, func(t *testing.T, rules soa.Rules, seed uint64) {
				testAgainstThePlainRule(t, kernelsFor(k), rules, seed, sizeFor(seed))
			})
		})
	}
}

// Only a market with many trucks in reach is searched a piece at a time.
func TestAVeryLargeMarketPlaysAsThePlainRuleDoes(t *testing.T) {
	for seed, rules := range []soa.Rules{{}, {}, {}, {}, {}, {NoWindows: true}, {NoHOS: true}, {FMCSA: true}} {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			testAgainstThePlainRule(t, kernelsFor(soa.Kernels()[0]), rules, uint64(seed), 2500)
		})
	}
}

func TestAMarketKeepsItsOrderWhenItsPlacesOrItsSlotsRunOut(t *testing.T) {
	p := new(Pair)
	p.reset(1, 0, soa.Rules{})
	m, random := &p.markets[0][0], rand.New(rand.NewPCG(1, 1))
	var want []truck
	for i := range Ticks(3 * places) {
		if m.n == 100 {
			slot := random.IntN(m.n)
			want = slices.DeleteFunc(want, func(t truck) bool { return t.free == m.trueFree[slot] })
			m.remove(slot)
		}
		m.add(&truck{free: i})
		want = append(want, truck{free: i})
	}
	for free := range Ticks(50) {
		p.join(0, 0, &truck{free: free}, 0)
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
	if want := []Ticks{4 * hour, 4 * hour, 8 * hour, 5 * hour, 5 * hour, 7 * hour, 8.5 * hour, 14 * hour}; !slices.Equal(got, want) {
		t.Errorf("got %v ticks, want %v", got, want)
	}
}
