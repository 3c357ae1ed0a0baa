package bound

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"freightbid/engine"
	"freightbid/exactdp"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// Exact is the best accept/reject sequence with hindsight.
type Exact struct {
	StateLimit int
}

// Naming implements [Method].
func (*Exact) Naming() Naming {
	return Naming{
		Title: "Exact hindsight optimum", Summary: "hindsight_bound_summary",
		Comparison: "hindsight_policy_comparison", Against: "hindsight", Report: "hindsight_bound_report.md",
	}
}

// Prepare implements [Method].
func (e *Exact) Prepare(*Subject) (folder.Object, error) {
	return folder.Object{{Key: "state_limit", Value: e.StateLimit}}, nil
}

type exactResult struct {
	*exactdp.Result
	trucks   int
	accepted []int // places in the stream
}

type decision struct {
	engine.Tender
	accept bool
}

// Compute implements [Method].
func (e *Exact) Compute(ctx context.Context, job *Job) (*Finding, error) {
	progress, stop := job.Watch(e.Naming().Title)
	defer stop()
	began := time.Now()
	best, err := exactdp.Solve(ctx, job.Instance, exactdp.Options{
		StateLimit: e.StateLimit, Progress: func(states int) { progress(states, e.StateLimit) },
	})
	if err != nil {
		return nil, err
	}
	elapsed := time.Since(began)
	result := exactResult{Result: best, trucks: len(job.Instance.Trucks())}
	var decisions []decision
	wholeHours := true
	for i, t := range job.Instance.AllTenders() {
		decisions = append(decisions, decision{t, best.Accept[i]})
		wholeHours = wholeHours && float64(t.Hour) == math.Floor(float64(t.Hour))
		if best.Accept[i] {
			result.accepted = append(result.accepted, t.ID)
		}
	}
	if err := folder.WriteTable(job.Out, "summary", exactSummary(), []summary[exactResult]{{&job.Subject, result, elapsed}}); err != nil {
		return nil, err
	}
	return result.finding(), folder.WriteTable(job.Out, "decisions", exactDecisions(&job.Subject, wholeHours), decisions)
}

func (r *exactResult) finding() *Finding {
	f := &Finding{Tenders: len(r.Accept), Trucks: r.trucks, Ceiling: r.Bound, Facts: []Fact{{"Hindsight optimum", cents(r.Profit)}}}
	if !r.Optimal {
		f.Facts = []Fact{{"Best plan found", cents(r.Profit)}, {"Upper bound", cents(r.Bound)}}
		f.Notes = []string{"The search did not finish. The optimum lies between the plan and the bound, and shares are of the bound."}
		f.Failure = fmt.Errorf("the search stopped at its state limit of %s with a plan of %s and a bound of %s; lower --max-loads or raise --state-limit",
			printtable.Count(r.States), cents(r.Profit), cents(r.Bound))
	}
	f.Facts = append(f.Facts, Fact{"Tenders accepted", printtable.Count(len(r.accepted))}, Fact{"States searched", printtable.Count(r.States)})
	if len(r.accepted) > 0 {
		f.Notes = append(f.Notes, "The plan accepts the tenders at these places in the stream, from 0: "+ranges(r.accepted)+".")
	}
	return f
}

// ranges lists rising numbers, as in "0-3, 7, 9-10".
func ranges(numbers []int) string {
	var parts []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := strconv.Itoa(numbers[first])
		if last > first {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts, first = append(parts, part), last+1
	}
	return strings.Join(parts, ", ")
}

func exactSummary() writetable.Schema[summary[exactResult]] {
	type row = summary[exactResult]
	return writetable.Schema[row]{Name: new(Exact).Naming().Summary, Doc: "The result of the exact search.", Columns: slices.Concat(subjectColumns[exactResult](), []writetable.Column[row]{
		writetable.Int("loads_seen", "tenders", "tenders in the prefix", func(r *row) int { return len(r.result.Accept) }),
		writetable.Int("fleet_size", "trucks", "trucks in the instance", func(r *row) int { return r.result.trucks }),
		dollars("hindsight_profit", "the optimum, terminal value included; null if the search stopped at its limit", func(r *row) engine.Dollars {
			if !r.result.Optimal {
				return engine.Dollars(math.NaN())
			}
			return r.result.Profit
		}),
		writetable.Int("accepted", "tenders", "tenders that the plan accepts", func(r *row) int { return len(r.result.accepted) }),
		writetable.Int("rejected", "tenders", "tenders that it rejects", func(r *row) int { return len(r.result.Accept) - len(r.result.accepted) }),
		writetable.Int("states_evaluated", "states", "fleets that the search branched on", func(r *row) int { return r.result.States }),
		elapsedColumn[exactResult](),
		dollars("plan_profit", "what the best plan found earns", func(r *row) engine.Dollars { return r.result.Profit }),
		dollars("upper_bound", "the most that any plan can earn", func(r *row) engine.Dollars { return r.result.Bound }),
	})}
}

// exactDecisions prints whole hours without decimals, as the reference does.
func exactDecisions(s *Subject, wholeHours bool) writetable.Schema[decision] {
	type row = decision
	getHour := func(r *row) engine.Hours { return r.Hour }
	hour := writetable.Float("hour", "hours", "when it is offered", getHour)
	if wholeHours {
		hour = writetable.Fixed("hour", "hours", "when it is offered", 0, getHour)
	}
	return writetable.Schema[row]{Name: "hindsight_bound_decisions", Doc: "The best plan's answer to one tender.", Columns: []writetable.Column[row]{
		writetable.Int("decision_index", "", "the tender's place in the stream, from 0", func(r *row) int { return r.ID }),
		loadIDColumn(s, func(r *row) int { return r.ID }),
		hour,
		writetable.Text("origin_state", "", "its origin market", func(r *row) string { return s.marketName(r.Origin) }),
		writetable.Text("destination_state", "", "its destination market", func(r *row) string { return s.marketName(r.Destination) }),
		dollars("price", "what the shipper pays", func(r *row) engine.Dollars { return r.Price }),
		dollars("direct_cost", "the cost of the loaded miles, and the fixed cost", func(r *row) engine.Dollars { return r.DirectCost }),
		dollars("margin", "the price less the direct cost", func(r *row) engine.Dollars { return r.Margin() }),
		writetable.Text("hindsight_action", "", "accept or reject", func(r *row) string {
			if r.accept {
				return "accept"
			}
			return "reject"
		}),
	}}
}
