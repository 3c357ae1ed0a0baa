// Package bound turns the ceilings on an instance's profit into the tables and
// reports of "fbb bound", with each policy's share of them.
package bound

import (
	"context"
	"strconv"
	"time"

	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/policy"
)

// Subject is the instance that a ceiling is for.
type Subject struct {
	Instance   engine.Instance
	EvalSeed   uint64
	ConfigPath string
	// LogID gives a replayed log's own id for the tender at a place in the stream.
	// It is nil for a drawn stream, whose tenders go by their places.
	LogID func(place int) string
	// TruckID names a truck as a run's trace does.
	TruckID func(id int32) string
}

func (s *Subject) loadID(place int) string {
	if s.LogID != nil {
		return s.LogID(place)
	}
	return strconv.Itoa(place)
}

func (s *Subject) marketName(m engine.Market) string {
	return s.Instance.Model().Network().MarketName(m)
}

// TrainSeed is the seed that policies learn from: the one before the subject's.
func (s *Subject) TrainSeed() uint64 { return max(s.EvalSeed, 1) - 1 }

// Method is one kind of ceiling, with its settings.
type Method interface {
	Naming() Naming
	// Prepare reads the method's own inputs, before any folder is made, and may
	// narrow the subject. It returns the settings that decide the results.
	Prepare(*Subject) (folder.Object, error)
	// Compute finds the ceiling and writes its own tables.
	Compute(context.Context, *Job) (*Finding, error)
}

// Naming holds the names in a method's outputs.
type Naming struct {
	Title      string // such as "Relaxed bound"
	Summary    string // the main table
	Comparison string // the table of policies
	Against    string // that table has retention_vs_<Against> and gap_to_<Against>
	Report     string // the Markdown file
	// OmitRejected leaves that column out of the table of policies.
	OmitRejected bool
}

// Job is what a method computes with.
type Job struct {
	Subject
	Out     *folder.Folder
	Workers int
	// Settings are for the built-in policies. A method that trains some leaves what
	// they learned here, for the comparison to use again.
	Settings *policy.Settings
	// Watch shows a step's progress under a label, until stop is called.
	Watch func(label string) (set func(done, total int), stop func())
}

// Finding is a method's result, for people.
type Finding struct {
	Tenders, Trucks int
	Ceiling         engine.Dollars // what policies' shares are of
	Facts           []Fact
	Notes           []string // sentences of plain text
	// Failure, if not nil, is the command's error once all is written and shown.
	Failure error
}

// Fact is a labelled figure.
type Fact struct{ Label, Value string }

// summary is the one row of a method's main table.
type summary[R any] struct {
	*Subject
	result  R
	elapsed time.Duration
}

// subjectColumns are the columns that lead a main table.
func subjectColumns[R any]() []writetable.Column[summary[R]] {
	type row = summary[R]
	return []writetable.Column[row]{
		writetable.Text("scenario", "", "the scenario's key", func(r *row) string { return r.Instance.Model().Scenario().Key }),
		writetable.Text("scenario_name", "", "the scenario's full name", func(r *row) string { return r.Instance.Model().Scenario().Name }),
		writetable.Text("scenario_config_path", "", "the scenario file, or the name of a built-in one", func(r *row) string { return r.ConfigPath }),
		writetable.Int("eval_seed", "", "the seed of the stream and the fleet", func(r *row) int64 { return int64(r.EvalSeed) }),
	}
}

func elapsedColumn[R any]() writetable.Column[summary[R]] {
	return writetable.Fixed("elapsed_seconds", "seconds", "the time to compute the ceiling", 4, func(r *summary[R]) float64 { return r.elapsed.Seconds() })
}

func loadIDColumn[R any](s *Subject, place func(*R) int) writetable.Column[R] {
	const meaning = "the tender's place in its stream, from 0; with --tenders, the log's id for it as text"
	if s.LogID != nil {
		return writetable.Text("load_id", "", meaning, func(r *R) string { return s.LogID(place(r)) })
	}
	return writetable.Int("load_id", "", meaning, place)
}

// dollars is a column of money, to the cent in CSV.
func dollars[R any](name, meaning string, get func(*R) engine.Dollars) writetable.Column[R] {
	return writetable.Fixed(name, "dollars", meaning, 2, get)
}

// Schemas describes the tables of every ceiling.
func Schemas() []writetable.Description {
	drawn := new(Subject)
	return []writetable.Description{
		exactSummary().Describe(), exactDecisions(drawn, false).Describe(), comparisonSchema(new(Exact).Naming(), 0, engine.Native).Describe(),
		relaxedSummary().Describe(), relaxedTerms(drawn).Describe(), comparisonSchema(new(Relaxed).Naming(), 0, engine.Native).Describe(),
		lagrangianSummary().Describe(), trajectorySchema().Describe(), bestPrices(drawn).Describe(), nextPrices(drawn).Describe(),
		comparisonSchema(new(Lagrangian).Naming(), 0, engine.Native).Describe(),
		certifiedSummary().Describe(), certifiedPlan(drawn).Describe(), certifiedPrices(drawn).Describe(),
		comparisonSchema(new(Certified).Naming(), 0, engine.Native).Describe(),
	}
}
