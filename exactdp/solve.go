package exactdp

import (
	"cmp"
	"context"

	"freightbid/engine"
	"freightbid/internal/fault"
)

// DefaultStateLimit keeps the search under about a gigabyte.
const DefaultStateLimit = 10_000_000

// maxTenders bounds the depth of the search.
const maxTenders = 20_000

// Options limits the search.
type Options struct {
	StateLimit int // zero is DefaultStateLimit
	// Progress, if not nil, hears now and then how many states have been searched.
	Progress func(states int)
}

// Result is the best plan found.
type Result struct {
	// Accept is the plan, by tender in stream order. It accepts only what is
	// served, and if it is optimal only where that beats rejecting by over 1e-9.
	Accept []bool
	// Profit is what the plan earns in an episode, terminal value included.
	Profit engine.Dollars
	// Optimal is false if the search stopped at its state limit.
	Optimal bool
	// Bound is the most that any plan can earn. It is Profit if Optimal.
	Bound engine.Dollars
	// States counts the fleets that the search branched on.
	States int
}

// Solve searches the whole of an instance; see [engine.Instance.WithLimit] for a
// prefix. Reaching the state limit is not an error: see [Result.Optimal].
func Solve(ctx context.Context, instance engine.Instance, options Options) (*Result, error) {
	if options.StateLimit < 0 {
		return nil, fault.Inputf("the state limit is %d, expected 1 or more", options.StateLimit)
	}
	if instance.Model().Options().Dispatch == engine.FreeDispatch {
		return nil, fault.Inputf("the exact search follows the engine's assignment rule, so its result is no ceiling under free dispatch; use the certified bound")
	}
	return solve(ctx, instance, options, maxMoves)
}

func solve(ctx context.Context, instance engine.Instance, options Options, moveLimit int) (*Result, error) {
	model, trucks := instance.Model(), instance.Trucks()
	if err := model.NeedBenchmarkHOS("the exact search"); err != nil {
		return nil, err
	}
	if _, err := model.NewFleet(trucks); err != nil {
		return nil, fault.Inputf("starting fleet: %w", err)
	}
	var tenders []engine.Tender
	for stream, t := instance.Tenders(), (engine.Tender{}); stream.Next(&t); {
		if len(tenders) == maxTenders {
			return nil, fault.Inputf("the exact search takes at most %d tenders; solve a prefix of the stream", maxTenders)
		}
		tenders = append(tenders, t)
	}

	result := &Result{Accept: make([]bool, len(tenders)), Optimal: true}
	var gap engine.Dollars
	for _, p := range split(model, tenders, trucks) {
		s, err := newSearch(ctx, p, cmp.Or(options.StateLimit, DefaultStateLimit)-result.States, moveLimit)
		if err != nil {
			return nil, err
		}
		if options.Progress != nil {
			s.progress = func() { options.Progress(result.States + s.states) }
		}
		plan, bound := s.run()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, i := range plan {
			result.Accept[p.places[i]] = true
		}
		result.States += s.states
		if !bound.exact {
			result.Optimal = false
			gap += max(0, bound.value-s.best)
		}
	}

	played, err := instance.Play(ctx, follow(result.Accept), nil)
	if err != nil {
		return nil, err
	}
	result.Profit, result.Bound = played.Profit, played.Profit+gap
	return result, nil
}

// follow returns the policy that plays a plan.
func follow(accept []bool) engine.PolicyFunc {
	return func(s *engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: accept[s.Index()]}, nil
	}
}
