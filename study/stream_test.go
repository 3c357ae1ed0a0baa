package study

import (
	"context"
	"errors"
	"math"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/policy"
)

func smallPlan(t *testing.T, names ...string) Plan {
	t.Helper()
	p := Plan{FirstSeed: 10, SeedCount: 3, LoadLimit: 60, Bands: []engine.Dollars{500}, Settings: policy.Settings{LabelLimit: 30}}
	for _, key := range []string{"tight", "scarce"} {
		p.Models = append(p.Models, enginetest.Model(t, enginetest.Small(t), enginetest.Scenario(key), engine.Options{}))
	}
	for _, name := range names {
		spec, err := policy.Find(policy.Builtin(), name)
		if err != nil {
			t.Fatal(err)
		}
		p.Policies = append(p.Policies, spec)
	}
	return p
}

func mustRun(t *testing.T, p Plan) *Results {
	t.Helper()
	results, err := p.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func TestCellsDoNotDependOnWorkers(t *testing.T) {
	var want []Cell
	for _, workers := range []int{1, 4, 50} {
		p := smallPlan(t, policy.BidPrice, policy.RolloutTeacher, policy.Cascade)
		p.Workers = workers
		cells := mustRun(t, p).Cells
		for i := range cells {
			cells[i].Seconds = 0
			for k := range cells[i].Runs {
				cells[i].Runs[k].Latency, cells[i].Runs[k].Elapsed = engine.Latency{}, 0
			}
		}
		if want == nil {
			want = cells
		} else if !reflect.DeepEqual(cells, want) {
			t.Errorf("%d workers give other cells than one", workers)
		}
	}
	last := want[5]
	if last.Scenario != "freightbidbench_scarce_capacity" || last.TrainSeed != 14 || last.EvalSeed != 15 || last.Fit.TrainLabels != 30 ||
		last.Runs[0].Seen != 60 || last.Runs[0].Retention != float64(last.Runs[0].Profit/last.Runs[1].Profit) {
		t.Errorf("the last cell: %+v", last)
	}
}

func TestOnlyWhatIsNeededIsComputed(t *testing.T) {
	results := mustRun(t, smallPlan(t, policy.BidPrice))
	if cell, s := results.Cells[0], results.Summaries[0]; cell.Fit != nil || !math.IsNaN(cell.Runs[0].Retention) ||
		!math.IsNaN(s.Retention) || !math.IsNaN(s.MinRetention) || !math.IsNaN(s.Agreement) {
		t.Errorf("cell %+v, summary %+v", cell, s)
	}
}

func TestWorkersShareOneCell(t *testing.T) {
	p := smallPlan(t)
	p.Models, p.SeedCount, p.Workers = p.Models[:1], 1, 2
	meeting := make(chan struct{})
	meet := func(context.Context, *policy.Setup, policy.Variant) (engine.Policy, error) {
		select {
		case meeting <- struct{}{}:
		case <-meeting:
		case <-time.After(time.Minute):
			return nil, errors.New("the other policy never started")
		}
		return engine.PolicyFunc(func(*engine.State) (engine.Decision, error) { return engine.Decision{}, nil }), nil
	}
	p.Policies = []policy.Spec{{Name: "a", New: meet}, {Name: "b", New: meet}}
	mustRun(t, p)
}

func TestProgressReachesItsTotalAndMovesWithinAnEpisode(t *testing.T) {
	p := smallPlan(t, policy.BidPrice)
	p.LoadLimit = 0
	var mutex sync.Mutex
	calls, most, whole := 0, 0, 0
	p.Progress = func(done, total int) {
		mutex.Lock()
		defer mutex.Unlock()
		calls, most, whole = calls+1, max(most, done), total
	}
	if mustRun(t, p); most != whole || calls < 3*p.Cells() {
		t.Errorf("%d calls reached %d of %d", calls, most, whole)
	}
}

type closing struct {
	engine.PolicyFunc
	close func() error
}

func (c closing) Close() error { return c.close() }

func TestPoliciesAreClosedOnEveryPath(t *testing.T) {
	for want, c := range map[string]struct {
		decide  func(cancel func()) error
		closing error
	}{
		"":                 {decide: func(func()) error { return nil }},
		"tender 0: broken": {decide: func(func()) error { return errors.New("broken") }},
		"panic: oops":      {decide: func(func()) error { panic("oops") }},
		"canceled":         {decide: func(cancel func()) error { cancel(); return nil }},
		"stuck":            {decide: func(func()) error { return nil }, closing: errors.New("stuck")},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		var made, closed atomic.Int64
		p := smallPlan(t)
		p.Workers, p.Policies = 3, []policy.Spec{{Name: "mine", New: func(context.Context, *policy.Setup, policy.Variant) (engine.Policy, error) {
			made.Add(1)
			return closing{
				func(*engine.State) (engine.Decision, error) { return engine.Decision{}, c.decide(cancel) },
				func() error { closed.Add(1); return c.closing },
			}, nil
		}}}
		_, err := p.Run(ctx)
		cancel()
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) || made.Load() == 0 || made.Load() != closed.Load() {
			t.Errorf("want %q, got %v; made %d and closed %d", want, err, made.Load(), closed.Load())
		}
	}
}
