package importer

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/names/states"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/printtable"
)

// A measure is something that every tender has, shown by three percentiles.
type measure struct {
	label    string
	decimals int
	of       func(*engine.Tender) float64
}

func measures() []measure {
	return []measure{
		{"Miles", 0, func(t *engine.Tender) float64 { return float64(t.Distance) }},
		{"Price, $", 0, func(t *engine.Tender) float64 { return float64(t.Price) }},
		{"Price a mile, $", 2, func(t *engine.Tender) float64 { return float64(t.Price) / float64(t.Distance) }},
		{"Lead time, h", 1, lead},
		{"Pickup window, h", 1, pickupOpen},
		{"Delivery window, h", 1, deliveryOpen},
		{"Pickup to deadline, h", 1, func(t *engine.Tender) float64 { return float64(t.DeliveryLatest - firstPickup(t)) }},
	}
}

// A profile describes some tenders: the log's, or those of practice episodes.
type profile struct {
	tenders, hours float64
	inTime         float64       // the tenders that a rested solo driver can deliver
	byHour         [week]float64 // of the scenario's week
	byLane         map[[2]string]float64
	measures       []measure
	values         [][]float32 // by measure
}

func newProfile() *profile {
	return &profile{byLane: map[[2]string]float64{}, measures: measures(), values: make([][]float32, len(measures()))}
}

func (p *profile) add(t *engine.Tender, hourOfWeek int, origin, destination string) {
	if p.tenders++; deliverySlack(t) >= 0 {
		p.inTime++
	}
	p.byHour[hourOfWeek%week]++
	p.byLane[[2]string{origin, destination}]++
	for i, m := range p.measures {
		p.values[i] = append(p.values[i], float32(m.of(t)))
	}
}

func profileOf(part *part, start int) *profile {
	p, markets := newProfile(), part.log.markets
	p.hours = float64(part.hours)
	for l, t := range part.tenders() {
		p.add(t, start+int(t.Hour), markets[l.origin], markets[l.destination])
	}
	return p
}

// practiceProfile draws episodes over the days of the week that the fitted part had.
func (im *Import) practiceProfile() (*profile, error) {
	const enough, mostHours = 50_000, 2_000_000
	network, err := im.network()
	if err != nil {
		return nil, err
	}
	scenario, start := im.scenario.Scenario, im.fittedStart()
	end := start + im.fitted.hours
	if scenario.HorizonHours = end; im.road { // which draws no tender whose pickup lies past the horizon
		scenario.HorizonHours = min(end+int(slices.Max(scenario.Distributions.Lead))+1, engine.MaxHorizonHours)
	}
	model, err := engine.NewModel(network, scenario, engine.Options{})
	if err != nil {
		return nil, err
	}
	p := newProfile()
	for episode := uint32(0); p.tenders < enough && int(episode)*scenario.HorizonHours < mostHours; episode++ {
		p.hours += float64(im.fitted.hours)
		for stream, t := model.Practice(episode).Tenders(), new(engine.Tender); stream.Next(t); {
			if int(t.Hour) >= start && int(t.Hour) < end {
				p.add(t, int(t.Hour), network.MarketName(t.Origin), network.MarketName(t.Destination))
			}
		}
	}
	return p, nil
}

// compare sets the log and practice episodes side by side.
func (im *Import) compare() error {
	practice, err := im.practiceProfile()
	if err != nil {
		return fault.Inputf("%s: cannot be simulated: %w", im.path, err)
	}
	header, profiles := []string{"", "Log", "Practice"}, []*profile{profileOf(&im.fitted, im.fittedStart()), practice}
	if im.holdsOut() {
		header, profiles = []string{"", "Fitted part", "Practice", "Held-out part"}, append(profiles, profileOf(&im.scored, 0))
	}
	im.comparison = [][]string{header}
	row := func(label string, cell func(*profile) string) {
		cells := []string{label}
		for _, p := range profiles {
			cells = append(cells, cell(p))
		}
		im.comparison = append(im.comparison, cells)
	}

	row("Tenders a day", func(p *profile) string { return printtable.Number(p.tenders/p.hours*day, 1) })
	const quarter = day / 4
	for from := 0; from < day; from += quarter {
		row(fmt.Sprintf("Tendered %02d:00 to %02d:00", from, from+quarter), func(p *profile) string {
			return p.share(func(hour int) bool { return hour%day/quarter == from/quarter })
		})
	}
	if first := &im.scored.loads[0]; first.style != inHours && im.scenario.Waves.Period == week {
		sinceSaturday := int(im.log.date(first).Weekday()) + 1
		row("Tendered at a weekend", func(p *profile) string {
			return p.share(func(hour int) bool { return (sinceSaturday+hour/day)%7 < 2 })
		})
	}
	for _, ends := range profiles[0].busiestLanes(3) {
		row(states.Display(ends[0])+" to "+states.Display(ends[1]), func(p *profile) string { return printtable.Percent(p.byLane[ends] / p.tenders) })
	}
	for i, m := range measures() {
		row(m.label, func(p *profile) string { return p.percentiles(i) })
	}
	row("In time for a solo driver", func(p *profile) string { return printtable.Percent(p.inTime / p.tenders) })
	return nil
}

func (p *profile) share(counts func(hourOfWeek int) bool) string {
	var counted []float64
	for hour, tenders := range p.byHour {
		if counts(hour) {
			counted = append(counted, tenders)
		}
	}
	return printtable.Percent(stats.Sum(counted) / p.tenders)
}

func (p *profile) busiestLanes(n int) [][2]string {
	lanes := slices.SortedFunc(maps.Keys(p.byLane), func(a, b [2]string) int {
		return cmp.Or(cmp.Compare(p.byLane[b], p.byLane[a]), slices.Compare(a[:], b[:]))
	})
	return lanes[:min(n, len(lanes))]
}

func (p *profile) percentiles(measure int) string {
	values := p.values[measure]
	if len(values) == 0 {
		return printtable.Missing
	}
	slices.Sort(values)
	var shown []string
	for _, percent := range []int{10, 50, 90} {
		shown = append(shown, printtable.Number(float64(values[len(values)*percent/100]), p.measures[measure].decimals))
	}
	return strings.Join(shown, " / ")
}
