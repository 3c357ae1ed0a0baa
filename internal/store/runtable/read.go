package runtable

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"

	"freightbid/engine"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/readtable"
	"freightbid/internal/tabular/writetable"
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

// Read reads the run table in a folder. In reference mode the figures are
// rounded as in CSV whatever the format, for the reference computes from those.
func Read(dir string) (*Table, error) {
	path, err := locate(dir)
	if err != nil {
		return nil, err
	}
	t := &Table{Dir: dir}
	if err := t.readManifest(); err != nil {
		return nil, err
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

// locate prefers the formats that have full precision.
func locate(dir string) (string, error) {
	if info, err := os.Stat(dir); err != nil {
		return "", fault.Inputf("%w", err)
	} else if !info.IsDir() {
		return "", fault.Inputf("%s is a file, expected the output folder of a run", dir)
	}
	for _, format := range []writetable.Format{writetable.Parquet, writetable.Arrow, writetable.CSV} {
		path := filepath.Join(dir, format.FileName(Name))
		if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
			return path, nil
		}
	}
	return "", fault.Inputf("%s has no %s.parquet, .arrow or .csv, expected the output folder of a finished run", dir, Name)
}

func (t *Table) readManifest() error {
	manifest, err := folder.ReadManifest(t.Dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if !manifest.Has("scenarios") { // at most it records what was added to the folder
		return nil
	}
	var scenarios map[string]struct{ Scenario string }
	if err := errors.Join(manifest.Get("scenarios", &scenarios), manifest.Get("mode", &t.Mode)); err != nil {
		return fault.Inputf("%s: %w", filepath.Join(t.Dir, folder.ManifestName), err)
	}
	t.Manifest, t.keys = manifest, map[string]string{}
	for key, s := range scenarios {
		t.keys[s.Scenario] = max(key, t.keys[s.Scenario]) // whatever the map's order
	}
	return nil
}

func (t *Table) readRows(r *readtable.Reader) {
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
	setting := func(column int) string {
		if r.Blank(column) {
			return ""
		}
		return Setting(r.Float(column))
	}
	v := Variant{r.Text(policyAt), setting(bandAt), setting(thresholdAt), setting(budgetAt)}
	if v.Band != "" && v.Threshold == "" { // the reference has only the paper's
		v.Threshold = Cascade(0).Threshold
	}
	return v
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

// Name is the run table's name, without a format's extension.
const Name = "freightbidbench_policy_runs"
