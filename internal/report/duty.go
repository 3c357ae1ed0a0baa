package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
)

const (
	timelineTable = "truck_timeline"
	mostDutyDays  = 8 // of a truck
	hoursADay     = 24
)

// A dutyEpisode is the trucks that worked under one variant: first all, and then
// those that are shown.
type dutyEpisode struct {
	variant
	trucks []*dutyTruck
	byName map[string]*dutyTruck
}

type dutyTruck struct {
	name        string
	hoursOnDuty float64
	firstDay    float64 // of its work, from 0
	days        []chart.Day
}

// addDuty draws, from a timeline, the days of a few trucks.
func (b *builder) addDuty() error {
	if !b.has(timelineTable) {
		return nil
	}
	cells, episodes, err := b.readDuty()
	if err != nil {
		return err
	}
	s := b.section("Duty", fmt.Sprintf("Of the trucks that served a load, those with the most, the median and the fewest hours on duty, "+
		"for up to %d days from their first work. Tall bars are driving, middle ones other work, and thin ones time off duty.", mostDutyDays))
	for _, c := range cells {
		scenario := b.ScenarioKey(c.scenario)
		p := panel{Heading: fmt.Sprintf("%s, seed %s", scenario, c.seed), Folded: len(s.Panels) > 0}
		if c.omitted {
			p.Note = fmt.Sprintf("Only the first %d policies are shown.", mostEpisodes)
		}
		var variants []variant
		for _, e := range episodes[c] {
			variants = append(variants, e.variant)
		}
		for _, e := range episodes[c] {
			name := namerOf(variants).name(e.variant)
			p.Figures = append(p.Figures, b.figure(e.chart(), "Duty: "+name, "duty", scenario, name))
		}
		if len(p.Figures) > 0 {
			s.add(p)
		}
	}
	return nil
}

// readDuty streams the timeline twice: to choose the trucks, and for their days.
func (b *builder) readDuty() ([]*tracedCell, map[*tracedCell][]*dutyEpisode, error) {
	t, episodes := &trace{ctx: b.ctx, from: b.source, seed: b.options.TraceSeed}, map[*tracedCell][]*dutyEpisode{}
	// visit gets a nil episode for a variant that has none.
	scan := func(visit func(*tracedCell, variant, *dutyEpisode, record)) error {
		return t.scan(timelineTable, true, func(c *tracedCell, r record) error {
			v := results.VariantOf(r)
			var e *dutyEpisode
			if i := slices.IndexFunc(episodes[c], func(e *dutyEpisode) bool { return e.variant == v }); i >= 0 {
				e = episodes[c][i]
			}
			visit(c, v, e, r)
			return nil
		}, "policy truck_id activity duty_status", results.VariantColumns+"start_hour end_hour")
	}
	err := scan(func(c *tracedCell, v variant, e *dutyEpisode, r record) {
		switch {
		case r.Text("duty_status") == "off_duty":
		case e != nil:
			e.addWork(r)
		case len(episodes[c]) == mostEpisodes:
			c.omitted = true
		default:
			e = &dutyEpisode{variant: v, byName: map[string]*dutyTruck{}}
			e.addWork(r)
			episodes[c] = append(episodes[c], e)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	for _, c := range t.cells {
		for _, e := range episodes[c] {
			e.choose()
		}
	}
	return t.cells, episodes, scan(func(_ *tracedCell, _ variant, e *dutyEpisode, r record) {
		if e == nil {
			return
		}
		if truck := e.byName[r.Text("truck_id")]; truck != nil {
			truck.add(r.Text("activity"), r.Number("start_hour"), r.Number("end_hour"))
		}
	})
}

func (e *dutyEpisode) addWork(r record) {
	name, start := r.Text("truck_id"), r.Number("start_hour")
	truck := e.byName[name]
	if truck == nil {
		truck = &dutyTruck{name: name, firstDay: math.Floor(start / hoursADay)}
		e.byName[name], e.trucks = truck, append(e.trucks, truck)
	}
	truck.hoursOnDuty += r.Number("end_hour") - start
}

func (e *dutyEpisode) choose() {
	slices.SortStableFunc(e.trucks, func(a, b *dutyTruck) int { return cmp.Compare(b.hoursOnDuty, a.hoursOnDuty) })
	n := len(e.trucks)
	e.trucks, e.byName = slices.Compact([]*dutyTruck{e.trucks[0], e.trucks[n/2], e.trucks[n-1]}), map[string]*dutyTruck{}
	for _, truck := range e.trucks {
		e.byName[truck.name] = truck
	}
}

// add cuts a stretch at each midnight.
func (t *dutyTruck) add(activity string, start, end float64) {
	for day := range mostDutyDays {
		midnight := float64((t.firstDay + float64(day)) * hoursADay)
		spell := chart.Spell{Activity: activity, From: max(start-midnight, 0), To: min(end-midnight, hoursADay)}
		if spell.From >= spell.To {
			continue
		}
		for len(t.days) <= day {
			t.days = append(t.days, chart.Day{Name: fmt.Sprintf("day %.0f", t.firstDay+float64(len(t.days)+1))})
		}
		t.days[day].Spells = append(t.days[day].Spells, spell)
	}
}

func (e *dutyEpisode) chart() (c chart.Duty) {
	for i, truck := range e.trucks {
		if i > 0 {
			c.Days = append(c.Days, chart.Day{})
		}
		for day, line := range truck.days {
			if day == 0 {
				line.Name = truck.name + ", " + line.Name
			}
			c.Days = append(c.Days, line)
		}
	}
	return c
}
