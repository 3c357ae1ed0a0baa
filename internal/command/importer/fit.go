package importer

import (
	"math"
	"slices"
	"strconv"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/printtable"
	"freightbid/io/config"
	"freightbid/soa"
)

// ScenarioKey names the fitted scenario.
const ScenarioKey = "imported"

// fit makes the network and the scenario, from the fitted part alone. Of the
// scored part it takes only the length and the names of its markets.
func (im *Import) fit() error {
	benchmark, err := config.Load(config.Default)
	if err != nil {
		return err
	}
	s, rewards := &im.scenario, benchmark.Scenarios[0]
	s.Key, s.Name, s.Purpose = ScenarioKey, ScenarioKey, "Fitted by fbb import to "+count(len(im.fitted.loads), "load")+"."
	s.Penalty, s.TerminalWeight, s.HasPenalty, s.HasTerminalWeight = rewards.Penalty, rewards.TerminalWeight, true, true
	s.HorizonHours, s.Arrivals = im.scored.hours, engine.PoissonArrivals
	s.LoadsPerHour, s.Waves = fitWaves(&im.fitted, im.fittedStart())
	s.Distributions = im.fitDistributions(im.fitNetwork())
	if im.road {
		s.Road, s.Distributions.DeadheadMiles = engine.DefaultRoad(), nil
		s.Road.MeanLead = engine.Hours(min(math.Round(s.Distributions.Lead[len(s.Distributions.Lead)/2]), week))
		s.HorizonHours, s.TerminalWeight, s.HasTerminalWeight = im.scored.pickupHours(), 0, false
	}
	im.fitFleet()
	im.fitCosts()
	im.fitValues()
	return nil
}

// fitDistributions leaves none to the benchmark, as the replayed tenders have none of its draws.
func (im *Import) fitDistributions(laneRate func(*load) float64) *engine.Distributions {
	p := &im.fitted
	of := func(measure func(*engine.Tender) float64) engine.Quantiles {
		return quantiles(p, func(_ *load, t *engine.Tender) float64 { return measure(t) })
	}
	return &engine.Distributions{
		// By the mile, because a lane stands for loads of slightly different lengths.
		PriceNoise: quantiles(p, func(l *load, _ *engine.Tender) float64 { return im.fittedPrice(l) / l.miles / laneRate(l) }),
		Lead:       of(lead), PickupWindow: of(pickupOpen), DeliverySlack: of(deliverySlack), DeliveryOpen: of(deliveryOpen),
		DeadheadMiles: of(func(t *engine.Tender) float64 { return float64(t.DeadheadMiles) }),
		PickupDelay:   of(func(t *engine.Tender) float64 { return float64(t.PickupDelay) }),
		DropoffDelay:  of(func(t *engine.Tender) float64 { return float64(t.DropoffDelay) }),
	}
}

// firstPickup is when a window opens in effect: one that is open already opens with the tender.
func firstPickup(t *engine.Tender) engine.Hours { return max(t.PickupEarliest, t.Hour) }

func lead(t *engine.Tender) float64       { return float64(firstPickup(t) - t.Hour) }
func pickupOpen(t *engine.Tender) float64 { return float64(t.PickupLatest - firstPickup(t)) }

func deliveryOpen(t *engine.Tender) float64 {
	return float64(max(0, t.DeliveryLatest-max(t.DeliveryEarliest, firstPickup(t))))
}

func deliverySlack(t *engine.Tender) float64 {
	return float64(t.DeliveryLatest - engine.SoloArrival(firstPickup(t), t.Linehaul))
}

// quantiles returns the middles of 101 equal slices of a measure. The very
// least and greatest would let one odd load stand for a hundredth of all.
func quantiles(p *part, measure func(*load, *engine.Tender) float64) engine.Quantiles {
	const points = 101
	values := make([]float64, 0, len(p.loads))
	for l, t := range p.tenders() {
		values = append(values, measure(l, t))
	}
	slices.Sort(values)
	q := make(engine.Quantiles, points)
	for i := range q {
		q[i] = stats.Round(values[(2*i+1)*len(values)/(2*points)], 3) + 0 // adding zero turns −0 into 0
	}
	if q[0] == q[len(q)-1] {
		return q[:1]
	}
	return q
}

// truckHours is about how long a load holds a truck: from setting out for its pickup to the end of unloading.
func truckHours(t *engine.Tender) float64 {
	done := max(engine.SoloArrival(firstPickup(t), t.Linehaul), t.DeliveryEarliest) + t.Unloading
	return float64(t.Deadhead + done - firstPickup(t))
}

// fitFleet estimates the fleet by Little's law: trucks at work = loads an hour × hours a load.
func (im *Import) fitFleet() {
	s := &im.scenario
	if s.FleetSize = im.options.FleetSize; s.FleetSize > 0 {
		return
	}
	total := 0.0
	for _, t := range im.fitted.tenders() {
		total += truckHours(t)
	}
	s.FleetSize = int(min(math.Ceil(total/float64(im.fitted.hours)), soa.MaxTrucks))
	if im.road { // where the search starts
		return
	}
	im.assume("The fleet has %s, as many as all the loads would keep at work on average (--fleet-size).", count(s.FleetSize, "truck"))
}

func (im *Import) fitCosts() {
	s := &im.scenario
	s.FixedLoadCost = im.options.FixedLoadCost
	var cost, distance float64
	for i := range im.fitted.loads {
		if l := &im.fitted.loads[i]; !math.IsNaN(l.extra(directCost)) {
			cost, distance = cost+l.extra(directCost)-float64(s.FixedLoadCost), distance+l.miles
		}
	}
	switch {
	case im.options.CostPerMile != nil:
		if s.CostPerMile = *im.options.CostPerMile; distance > 0 {
			im.warn("the log's loads keep their costs from %q, so --cost-per-mile prices only deadhead, practice and loads without a cost", im.columns.header(directCost))
		}
	case distance > 0:
		s.CostPerMile = engine.Dollars(significant(max(0, cost/distance)))
		im.assume("A mile costs %s, the mean of the log's costs (--cost-per-mile).", printtable.Cents(float64(s.CostPerMile)))
	case im.road:
		s.CostPerMile, s.TruckDayCost = roadCostPerMile, roadTruckDayCost
		im.assume("A mile costs %s, loaded or empty, a round figure: give your own (--cost-per-mile).", printtable.Cents(roadCostPerMile))
	default:
		s.CostPerMile = DefaultCostPerMile
		im.assume("A mile costs %s, a round figure: give your own (--cost-per-mile).", printtable.Cents(float64(s.CostPerMile)))
	}
	switch given := im.options.TruckDayCost; {
	case given != nil:
		s.TruckDayCost = *given
	case s.TruckDayCost > 0:
		im.assume("A truck costs %s a day besides, used or not: give your own (--truck-day-cost).", printtable.Dollars(roadTruckDayCost))
	case im.road:
		im.assume("The cost a mile is all in, so a truck's time costs nothing more. If it leaves out fixed costs, give them (--truck-day-cost).")
	}
	im.warnOfLosses()
}

func (im *Import) margin(l *load) float64 {
	if cost := l.extra(directCost); !math.IsNaN(cost) {
		return im.fittedPrice(l) - cost
	}
	return im.fittedPrice(l) - (float64(l.miles*float64(im.scenario.CostPerMile)) + float64(im.scenario.FixedLoadCost))
}

func (im *Import) warnOfLosses() {
	loads, losing := im.log.loads, 0
	for i := range loads {
		if im.margin(&loads[i]) < 0 {
			losing++
		}
	}
	if 2*losing > len(loads) {
		im.warn("the cost a mile, %s, with %s a load, is above most prices: %s of the loads lose money, and a sound policy will refuse them. Check --cost-per-mile",
			printtable.Cents(float64(im.scenario.CostPerMile)), printtable.Dollars(float64(im.scenario.FixedLoadCost)), printtable.Percent(float64(losing)/float64(len(loads))))
	}
}

// fitValues makes a good market worth about one good load, as it is in the benchmark.
func (im *Import) fitValues() {
	var total, profitable float64
	for i := range im.fitted.loads {
		if margin := im.margin(&im.fitted.loads[i]); margin > 0 {
			total, profitable = total+margin, profitable+1
		}
	}
	s := &im.scenario
	s.ValueScale = engine.Dollars(math.Round(total / max(profitable, 1)))
	if im.road { // as in otr, where a truck can drive to a better place
		s.ValueScale = engine.Dollars(math.Round(0.3 * float64(s.ValueScale)))
		return
	}
	im.assume("Market values have the scale %s, the mean margin of a profitable load. The penalty and the terminal weight are the benchmark's (%s).",
		printtable.Dollars(float64(s.ValueScale)), ScenarioFile)
}

// significant rounds to four digits, which is all that a fit can claim and keeps its file readable.
func significant(x float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 3, 64), 64)
	return rounded
}
