package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

// A ceilingKind says where one of the four ceilings keeps its results.
type ceilingKind struct {
	name, summary, value string
	comparison           string // the table of policies on the same stream
	trajectory           string // the table of iterations, if any
	meaning              string
}

const exactCeiling = "exact"

func ceilingKinds() []ceilingKind {
	return []ceilingKind{
		{exactCeiling, "hindsight_bound_summary", "hindsight_profit", "hindsight_policy_comparison", "",
			"The most that any sequence of accepts and rejects earns."},
		{"certified", "certified_bound_summary", "upper_bound", "certified_policy_comparison", "",
			"A proven upper bound. The best possible profit lies between it and the best plan found."},
		{"Lagrangian", "lagrangian_bound_summary", "best_bound", "lagrangian_bound_policy_comparison", "lagrangian_dual_trajectory",
			"The paper's bound. It rounds the trucks' clocks, so it is not proven to be an upper bound."},
		{"relaxed", "relaxed_bound_summary", "selected_relaxed_bound", "relaxed_bound_policy_comparison", "",
			"A quick, loose upper bound that ignores where the trucks are."},
	}
}

// A ceiling bounds the profit on one stream. What its table lacks is NaN.
type ceiling struct {
	ceilingKind
	from           *source
	scenario, seed string
	tenders, fleet float64
	bound, plan    float64
}

func (s *source) ceilings() ([]ceiling, error) {
	const more = "loads_seen? fleet_size? fleet_size_evaluated? plan_profit? upper_bound? proven_bound?"
	var found []ceiling
	for _, kind := range ceilingKinds() {
		rows, err := s.Read(kind.summary, "scenario eval_seed proven?", kind.value+" "+more)
		if err != nil {
			return nil, err
		}
		for _, r := range rows {
			found = append(found, s.ceiling(kind, r))
		}
	}
	return found, nil
}

func (s *source) ceiling(kind ceilingKind, r record) ceiling {
	c := ceiling{kind, s, s.ScenarioKey(r.Text("scenario")), r.Text("eval_seed"),
		r.Number("loads_seen"), r.Number("fleet_size_evaluated"), r.Number(kind.value), r.Number("plan_profit")}
	if !known(c.fleet) {
		c.fleet = r.Number("fleet_size")
	}
	switch {
	case !known(c.bound):
		c.bound, c.meaning = r.Number("upper_bound"), "The search stopped at its limit, so this is its bound on the optimum."
	case r.Number("proven_bound") > c.bound:
		c.bound, c.meaning = r.Number("proven_bound"), "The paper's relaxed bound is not proven on this stream, so this is its proven form."
	case results.IsTrue(r.Text("proven")):
		c.meaning = "The paper's bound, which is sure to hold under the rules in force."
	case c.plan == c.bound:
		c.plan = math.NaN() // it would only repeat the ceiling
	}
	return c
}

// allCeilings returns the folder's own ceilings, then those it is compared with.
func (b *builder) allCeilings() ([]ceiling, error) {
	all, err := b.ceilings()
	if err != nil {
		return nil, err
	}
	for _, s := range b.ceilingFolders {
		found, err := s.ceilings()
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fault.Inputf("%s holds no ceiling, expected the output folder of fbb bound; to compare two runs, use fbb compare", s.Dir)
		}
		all = append(all, found...)
	}
	return all, nil
}

func (b *builder) addCeilings() error {
	all, err := b.allCeilings()
	if err != nil || len(all) == 0 {
		return err
	}
	runs, _, err := b.readRuns(runTable, "eval_seed", "profit loads_seen? fleet_size?")
	if err != nil {
		return err
	}
	s := b.section("Ceilings", "A ceiling bounds what a policy could earn on one stream of tenders if it knew them all in advance. "+
		"A policy's share is its profit on that same stream and fleet, over the ceiling.")
	s.add(panel{Tables: []*grid{b.table(ceilingGrid(all), "ceilings")}})
	for _, c := range all {
		earners, err := b.earners(c, runs)
		if err != nil {
			return err
		}
		if known(c.plan) {
			earners = append(earners, earner{"best plan in hindsight", c.plan})
		}
		if len(earners) > 0 {
			s.add(b.sharePanel(c, earners))
		}
	}
	return nil
}

func ceilingGrid(all []ceiling) *grid {
	g := newGrid("Ceiling", "Value", "Best plan", "Gap", "Scenario", "Seed", "Tenders", "Trucks", "Folder")
	for _, c := range all {
		g.add(c.name, printtable.Dollars(c.bound), printtable.Dollars(c.plan), printtable.Percent(1-c.share(c.plan)),
			c.scenario, c.seed, whole(c.tenders), whole(c.fleet), c.from.name())
	}
	return g.withoutBlankColumns()
}

// share means nothing of a ceiling that is not above zero.
func (c ceiling) share(profit float64) float64 {
	if c.bound <= 0 {
		return math.NaN()
	}
	return profit / c.bound
}

type earner struct {
	name   string
	profit float64
}

// earners lists the policies that faced the ceiling's problem: the folder's runs
// if it has runs, and otherwise those that the ceiling's own command played.
func (b *builder) earners(c ceiling, runs []group[labelled]) (earners []earner, err error) {
	if len(runs) > 0 {
		matches, mismatch := c.matching(runs)
		if c.name == exactCeiling && b.dispatchesFreely() {
			mismatch = "it lets the engine pick the truck, and they have --dispatch free"
		}
		if mismatch = cmp.Or(b.conflict(c.from), mismatch); mismatch != "" {
			b.warnf("The %s ceiling in %s does not bound these runs: %s.", c.name, c.from.Dir, mismatch)
			return nil, nil
		}
		for _, r := range matches {
			earners = append(earners, earner{r.label, r.Number("profit")})
		}
		return earners, nil
	}
	rows, err := c.from.Read(c.comparison, "policy", "profit")
	for _, r := range rows {
		earners = append(earners, earner{r.Text("policy"), r.Number("profit")})
	}
	return earners, err
}

// matching returns the runs on the ceiling's stream and fleet, or why there are none.
func (c ceiling) matching(runs []group[labelled]) (matches []labelled, mismatch string) {
	for _, scenario := range runs {
		if scenario.key == c.scenario {
			matches = slices.DeleteFunc(slices.Clone(scenario.items), func(r labelled) bool { return r.Text("eval_seed") != c.seed })
		}
	}
	if len(matches) == 0 {
		return nil, fmt.Sprintf("none is of scenario %s and seed %s", c.scenario, c.seed)
	}
	for _, size := range []struct {
		noun       string
		its, their float64
	}{{"tenders", c.tenders, matches[0].Number("loads_seen")}, {"trucks", c.fleet, matches[0].Number("fleet_size")}} {
		if known(size.its+size.their) && size.its != size.their {
			return nil, fmt.Sprintf("it is for %s %s, and they have %s", whole(size.its), size.noun, whole(size.their))
		}
	}
	return matches, ""
}

func (b *builder) sharePanel(c ceiling, earners []earner) panel {
	bars := chart.Rows{X: chart.Axis{Label: "Share of the ceiling", Unit: chart.Share}, Bars: true, Guide: "ceiling, " + printtable.Dollars(c.bound), GuideAt: 1}
	g := newGrid("Policy", "Profit", "Share", "Short by")
	for _, e := range earners {
		share := printtable.Percent(c.share(e.profit))
		bars.Rows = append(bars.Rows, chart.Row{Name: e.name, Value: c.share(e.profit), Note: share})
		g.add(e.name, printtable.Dollars(e.profit), share, printtable.Dollars(c.bound-e.profit))
	}
	title := fmt.Sprintf("%s%s ceiling: %s, seed %s", strings.ToUpper(c.name[:1]), c.name[1:], c.scenario, c.seed)
	return panel{
		Note:    c.meaning,
		Figures: []figure{b.figure(bars, title, "share", c.name, c.scenario)},
		Tables:  []*grid{b.table(g, "share", c.name, c.scenario)},
	}
}

func (b *builder) addConvergence() error {
	all, err := b.allCeilings()
	if err != nil {
		return err
	}
	var figures []figure
	for _, c := range all {
		steps, err := c.from.Read(c.trajectory, "", "iteration bound")
		if err != nil {
			return err
		}
		if len(steps) > 0 {
			figures = append(figures, b.figure(convergenceChart(steps), fmt.Sprintf("Convergence: %s, %s", c.name, c.scenario), "convergence", c.name, c.scenario))
		}
	}
	if len(figures) > 0 {
		b.section("Convergence", "The bound at each iteration of the search for prices. The least one is reported.").add(panel{Figures: figures})
	}
	return nil
}

func convergenceChart(steps []record) chart.Lines {
	each, least := chart.Series{Name: "bound"}, chart.Series{Name: "least so far"}
	best := math.Inf(1)
	for _, r := range steps {
		at, bound := r.Number("iteration"), r.Number("bound")
		best = min(best, bound)
		each.Points, least.Points = append(each.Points, chart.Point{X: at, Y: bound}), append(least.Points, chart.Point{X: at, Y: best})
	}
	return chart.Lines{
		X: chart.Axis{Label: "Iteration", Whole: true}, Y: chart.Axis{Label: "Bound", Unit: chart.Dollars}, Series: []chart.Series{each}, Guide: least,
	}
}
