package carrier

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/road"
	"freightbid/soa"
)

// NearlyAll is the share of the loads that a solo driver could make which a fleet must haul to be enough.
const NearlyAll = 0.97

// A search for the fleet's size replays at most about this many loads each time.
const mostSearched = 30_000

// Log is a carrier's loads, in order of tender.
type Log struct {
	Network  *engine.Network
	Scenario engine.Scenario // whose fleet size is a guess, unless SizeIsKnown
	Loads    int
	// Tender fills in a load, for [engine.Model.Complete].
	Tender func(i int, t *engine.Tender)
	// Customer is "" for none.
	Customer    func(i int) string
	SizeIsKnown bool
	Trucks      []engine.Truck // nil to start them at the first loads
	EmptyMiles  float64        // that the log tells of, or NaN
}

// Replay is the log as one fleet plays it.
type Replay struct {
	engine.Result
	Trucks int
	Floor  float64 // the least that a load had to earn in an hour on duty; NaN if all were accepted
	// These count the loads that were not served, by cause.
	Impossible, OutOfReach, Busy int
	scale                        float64 // the log's loads over those replayed
}

// Haulable is the share of the loads that a solo driver could make which were served.
func (r *Replay) Haulable() float64 {
	return float64(r.Accepted) / float64(max(r.Seen-r.Impossible, 1))
}

// History is what replays of a log show.
type History struct {
	Log
	Own      engine.Totals // the log's own figures
	Match    Replay        // of the whole log, by the fleet of Scenario
	Books    Books         // of that replay
	Drives   []Drive       // the same, but of a long log only the first
	Sizes    []Replay      // by rising fleet
	Needed   int           // the least of those that hauls nearly all; 0 if none does
	Declines []Replay      // by rising floor, after one that accepts all
}

// Drive is a load as the replay hauled it.
type Drive struct {
	Truck                     int32
	From, Origin, Destination engine.Market
	Start                     engine.Hours
}

// Study replays a log. It sets the scenario's reach, and its fleet size unless that is known.
func Study(ctx context.Context, log Log) (*History, error) {
	h := &History{Log: log}
	h.Scenario.Road = new(*log.Scenario.Road)
	for _, step := range []func(context.Context) error{h.findReach, h.match, h.tryDeclining} {
		if err := step(ctx); err != nil {
			return nil, err
		}
	}
	return h, nil
}

// stride is how many of a long log's loads one stands for in a search.
func (h *History) stride() int { return (h.Loads + mostSearched - 1) / mostSearched }

type stream struct {
	*Log
	model        *engine.Model
	next, stride int
	now          engine.Hours
}

func (s *stream) Next(t *engine.Tender) bool {
	if s.next >= s.Loads {
		return false
	}
	s.Tender(s.next, t)
	_ = s.model.Complete(t) // the import has checked it
	t.ID, t.Hour = s.next, max(t.Hour, s.now)
	s.next, s.now = s.next+s.stride, t.Hour
	return true
}

// Instance returns the whole log, with the scenario's fleet.
func (l *Log) Instance() (engine.Instance, error) { return l.instance(l.Scenario.FleetSize, 1) }

// instance takes every load at a stride, and as large a share of a fleet.
func (l *Log) instance(trucks, stride int) (engine.Instance, error) {
	scenario := l.Scenario
	scenario.FleetSize = (trucks + stride - 1) / stride
	model, err := engine.NewModel(l.Network, scenario, engine.Options{})
	if err != nil {
		return engine.Instance{}, err
	}
	instance := model.Instance(0).WithTenders(func() engine.Tenders { return &stream{Log: l, model: model, stride: stride} })
	if len(l.Trucks) == scenario.FleetSize && stride == 1 {
		return instance.WithTrucks(l.Trucks), nil
	}
	return instance.WithTrucks(StartAtFirstLoads(instance, scenario.FleetSize)), nil
}

func (h *History) replay(ctx context.Context, trucks, stride int, floor float64, watch func(engine.Load)) (Replay, error) {
	r := Replay{Trucks: trucks, Floor: floor, scale: float64(stride)}
	instance, err := h.instance(trucks, stride)
	if err != nil {
		return r, err
	}
	episode, err := instance.NewEpisode()
	if err != nil {
		return r, err
	}
	episode.WatchLoads(watch)
	var tender engine.Tender
	policy := engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		tender = s.Tender
		hours := float64(tender.Loading + tender.Linehaul + tender.Unloading)
		return engine.Decision{Accept: s.Feasible() && (math.IsNaN(floor) || float64(s.Profit()) >= floor*hours)}, nil
	})
	r.Result, err = episode.Play(ctx, policy, func(event *engine.Event) error {
		switch {
		case event.Outcome == soa.Served || !math.IsNaN(floor):
		case !soloCanMake(instance.Model(), tender):
			r.Impossible++
		case episode.Explain(policy).Reason == engine.NoTruckAtOrigin:
			r.OutOfReach++
		default:
			r.Busy++
		}
		return nil
	})
	return r, err
}

// soloCanMake reports whether a rested driver who stood at the pickup could serve a tender.
func soloCanMake(model *engine.Model, t engine.Tender) bool {
	t.Deadhead = engine.Hours(model.Network().EmptyMiles(t.Origin, t.Origin) / road.MPH).Ticks().Hours()
	return model.Rules().Schedule(engine.Truck{}, &t.Job).Outcome == soa.Served
}

// findReach widens the reach while that serves notably more loads, or needs notably fewer trucks. The log's
// own trucks have the reach that they used, unless one that misses a load is then left far from all the rest.
func (h *History) findReach(ctx context.Context) error {
	const fewerTrucks = 0.85
	for {
		if err := h.findSizes(ctx); err != nil || h.Trucks != nil && !h.own().stranded() {
			return err
		}
		trucks, wanted := int(fewerTrucks*float64(h.Scenario.FleetSize)), NearlyAll
		if h.SizeIsKnown || h.Needed == 0 {
			trucks, wanted = h.Scenario.FleetSize, h.own().Haulable()+notableShare
		}
		if trucks == 0 || wanted > 1 {
			return nil
		}
		if widened, err := h.widenReach(ctx, trucks, wanted); !widened {
			return err
		}
	}
}

const notableShare = 0.02 // of the loads

func (r *Replay) stranded() bool { return float64(r.OutOfReach) > notableShare*float64(r.Seen) }

// widenReach doubles the reach until some trucks haul a share of the loads. If they never do, it leaves the reach as it was.
func (h *History) widenReach(ctx context.Context, trucks int, wanted float64) (widened bool, err error) {
	const farthest = 3200
	r, before := h.Scenario.Road, h.Scenario.Road.Reach
	for r.Reach < farthest {
		r.Reach = min(2*r.Reach, farthest)
		wider, err := h.replay(ctx, trucks, h.stride(), math.NaN(), nil)
		if err != nil || wider.Haulable() >= wanted {
			return err == nil, err
		}
		if !wider.stranded() {
			break
		}
	}
	r.Reach = before
	return false, nil
}

// own returns the search's replay by the scenario's fleet.
func (h *History) own() *Replay {
	return &h.Sizes[slices.IndexFunc(h.Sizes, func(r Replay) bool { return r.Trucks == h.Scenario.FleetSize })]
}

// findSizes doubles the fleet until it is enough, and then bisects.
func (h *History) findSizes(ctx context.Context) (err error) {
	stride, tried := h.stride(), map[int]Replay{}
	h.Sizes, h.Needed = nil, 0
	enough := func(trucks int) bool {
		if _, done := tried[trucks]; !done && err == nil {
			tried[trucks], err = h.replay(ctx, trucks, stride, math.NaN(), nil)
		}
		r := tried[trucks]
		return err != nil || r.Haulable() >= NearlyAll || r.Seen == r.Impossible
	}
	most := min(h.Loads, soa.MaxTrucks)
	low, high := 0, min(h.Scenario.FleetSize, most)
	for !enough(high) && high < most {
		low, high = high, min(2*high, most)
	}
	for enough(high) && high-low > max(stride, high/100) {
		if middle := (low + high) / 2; enough(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	if enough(high) {
		h.Needed = high
	}
	if !h.SizeIsKnown {
		h.Scenario.FleetSize = cmp.Or(h.Needed, h.Scenario.FleetSize)
	}
	shown := map[int]bool{h.Scenario.FleetSize: true, high: true}
	for _, share := range []float64{0.3, 0.5, 0.7, 0.85, 1.2} {
		shown[min(max(int(math.Round(share*float64(high))), 1), soa.MaxTrucks)] = true
	}
	// Where the last few loads take most of the trucks, the sizes that matter lie lower still.
	const mostAtTheLeast = 0.6
	for least := slices.Min(slices.Collect(maps.Keys(shown))); least > 1 && !enough(least); least /= 2 {
		if r := tried[least]; r.Haulable() <= mostAtTheLeast {
			break
		}
		shown[least/2] = true
	}
	for _, trucks := range slices.Sorted(maps.Keys(shown)) {
		if enough(trucks) && trucks < h.Needed { // service need not rise with every truck
			h.Needed = trucks
		}
		h.Sizes = append(h.Sizes, tried[trucks])
	}
	return err
}

func (h *History) match(ctx context.Context) (err error) {
	const mostDrives = 50_000
	name := h.Network.MarketName
	h.Match, err = h.replay(ctx, h.Scenario.FleetSize, 1, math.NaN(), func(l engine.Load) {
		t, trip := l.Tender, soa.Rules{FMCSA: true}.Schedule(l.Truck, l.Job)
		hours := trip.Truck.Free - trip.Start
		h.Books.Add(Account{
			Origin: name(t.Origin), Destination: name(t.Destination), Customer: h.Customer(t.ID), Loaded: t.Distance, Empty: l.EmptyMiles,
			Hours: hours, Revenue: t.Price, Margin: l.Profit, TimeCost: h.Scenario.TruckDayCost * engine.Dollars(hours) / 24,
		})
		if len(h.Drives) < mostDrives {
			h.Drives = append(h.Drives, Drive{l.Truck.ID, l.Truck.Market, t.Origin, t.Destination, trip.Start})
		}
	})
	h.Own = engine.Totals{Tenders: h.Loads, Loads: h.Loads, EmptyMiles: engine.Miles(h.EmptyMiles), TruckHours: h.Match.Counted.TruckHours}
	var t engine.Tender
	for i := range h.Loads {
		h.Tender(i, &t)
		h.Own.LoadedMiles, h.Own.Revenue = h.Own.LoadedMiles+t.Distance, h.Own.Revenue+t.Price
	}
	return err
}

// tryDeclining plays floors on what a load earns in an hour, at some shares of the mean.
func (h *History) tryDeclining(ctx context.Context) error {
	all := *h.own()
	h.Declines = []Replay{all}
	const hoursAtDocks = 2
	hourly := float64(all.Profit+all.TruckCost) / max(float64(all.LoadedMiles)/road.MPH+float64(hoursAtDocks*all.Accepted), 1)
	for _, floor := range slices.Compact([]float64{0, max(math.Round(hourly/4), 0), max(math.Round(hourly/2), 0)}) {
		r, err := h.replay(ctx, all.Trucks, h.stride(), floor, nil)
		if err != nil {
			return err
		}
		h.Declines = append(h.Declines, r)
	}
	return nil
}
