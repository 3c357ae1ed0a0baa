package results

import (
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/readtable"
)

// The positions of the columns; the figures follow them.
const (
	scenarioAt = iota
	policyAt
	trainSeedAt
	evalSeedAt
	bandAt
	thresholdAt
	budgetAt
	topMarketsAt
	figuresAt
)

func columns() []readtable.Column {
	columns := []readtable.Column{
		{Name: "scenario"}, {Name: "policy"}, {Name: "train_seed"}, {Name: "eval_seed"},
		{Name: "cascade_band_dollars", Optional: true}, {Name: "scarcity_threshold", Optional: true},
		{Name: "rollout_budget", Optional: true}, {Name: "final_top_states", Optional: true},
	}
	for f := range Figure(len(figures)) {
		columns = append(columns, readtable.Column{Name: f.String(), Optional: f != Profit})
	}
	return columns
}

// ReadRuns reads the run table in a folder. In reference mode the figures are
// rounded as in CSV whatever the format, for the reference computes from those.
func ReadRuns(dir string) (*Runs, error) {
	source, err := Open(dir)
	if err != nil {
		return nil, err
	}
	path, found := source.Paths[RunTable]
	if !found {
		return nil, fault.Inputf("%s has no %s.parquet, .arrow or .csv, expected the output folder of a finished run", dir, RunTable)
	}
	t := &Runs{Dir: dir, source: source}
	if source.Manifest.Has("scenarios") { // otherwise it records only what was added to the folder
		t.Manifest, t.Mode = source.Manifest, source.Mode()
	}
	r, err := readtable.Open(path, columns()...)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if t.Mode == "" && !r.Has(thresholdAt) { // all our tables have that column
		t.Mode = engine.Reference.String()
	}
	if t.readRows(r); r.Err() != nil {
		return nil, r.Err()
	}
	if len(t.Series) == 0 {
		return nil, fault.Inputf("%s has no rows, expected one for each run", path)
	}
	return t, nil
}

func (t *Runs) readRows(r *readtable.Reader) {
	type seriesKey struct {
		scenario string
		variant  Variant
	}
	type runKey struct {
		series      *Series
		train, eval int64
	}
	series, rows := map[seriesKey]*Series{}, map[runKey]int{}
	for r.Next() {
		key := seriesKey{r.Text(scenarioAt), readVariant(r)}
		if key.scenario == "" || key.variant.Policy == "" {
			r.Failf("expected the names of a scenario and a policy")
		}
		s := series[key]
		if s == nil {
			s = &Series{Scenario: key.scenario, Variant: key.variant}
			series[key], t.Series = s, append(t.Series, s)
		}
		run := readRun(r, t.Mode == engine.Reference.String())
		at := runKey{s, run.TrainSeed, run.EvalSeed}
		if row, seen := rows[at]; seen {
			r.Failf("repeats the scenario, seeds and policy of row %d; expected each run once", row)
		}
		rows[at], s.Runs = r.Row(), append(s.Runs, run)
	}
	for _, s := range t.Series {
		slices.SortFunc(s.Runs, compareSeeds)
	}
}

func readVariant(r *readtable.Reader) Variant {
	number := func(column int) float64 { return r.FloatOr(column, math.NaN()) }
	return NewVariant(r.Text(policyAt), number(bandAt), number(thresholdAt), number(budgetAt))
}

func readRun(r *readtable.Reader, rounded bool) *Run {
	run := &Run{TrainSeed: r.Int(trainSeedAt), EvalSeed: r.Int(evalSeedAt), TopMarkets: r.Text(topMarketsAt)}
	if r.Blank(figuresAt + int(Profit)) {
		r.Reject(figuresAt+int(Profit), "a number")
	}
	for f := range run.Figures {
		x := r.FloatOr(figuresAt+f, math.NaN())
		if rounded && !math.IsNaN(x) {
			x = stats.Round(x, figures[f].decimals)
		}
		run.Figures[f] = x
	}
	return run
}

// RunTable is the run table's name, without a format's extension.
const RunTable = "freightbidbench_policy_runs"
