package results

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/readtable"
)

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
	if names, _ := readtable.Names(path); t.Mode == "" && !slices.Contains(names, "scarcity_threshold") { // all our tables have that column
		t.Mode = engine.Reference.String()
	}
	if err := t.readRows(); err != nil {
		return nil, err
	}
	if len(t.Series) == 0 {
		return nil, fault.Inputf("%s has no rows, expected one for each run", path)
	}
	return t, nil
}

func (t *Runs) readRows() error {
	type seriesKey struct {
		scenario string
		variant  Variant
	}
	type runKey struct {
		series      *Series
		train, eval int64
	}
	numbers := "train_seed eval_seed profit" + VariantColumns
	for _, figure := range figures[Profit+1:] {
		numbers += figure.name + "? "
	}
	series, lines := map[seriesKey]*Series{}, map[runKey]int{}
	err := t.source.Each(RunTable, "scenario policy final_top_states?", numbers, func(r Row) error {
		key := seriesKey{WithVariant(r.Text("scenario"), r.Variant), VariantOf(r)}
		if r.Text("scenario") == "" || key.variant.Policy == "" || math.IsNaN(r.Number("profit")+r.Number("train_seed")+r.Number("eval_seed")) {
			return errors.New("expected a scenario, a policy, two seeds and a profit")
		}
		s := series[key]
		if s == nil {
			s = &Series{Scenario: key.scenario, Variant: key.variant}
			series[key], t.Series = s, append(t.Series, s)
		}
		run := &Run{TrainSeed: int64(r.Number("train_seed")), EvalSeed: int64(r.Number("eval_seed")), TopMarkets: r.Text("final_top_states")}
		for f, figure := range figures {
			if run.Figures[f] = r.Number(figure.name); t.Mode == engine.Reference.String() && !math.IsNaN(run.Figures[f]) {
				run.Figures[f] = stats.Round(run.Figures[f], figure.decimals)
			}
		}
		at := runKey{s, run.TrainSeed, run.EvalSeed}
		if line, seen := lines[at]; seen {
			return fmt.Errorf("repeats the scenario, seeds and policy of row %d; expected each run once", line)
		}
		lines[at], s.Runs = r.Line, append(s.Runs, run)
		return nil
	})
	for _, s := range t.Series {
		slices.SortFunc(s.Runs, compareSeeds)
	}
	return err
}

// RunTable is the run table's name, without a format's extension.
const RunTable = "freightbidbench_policy_runs"
