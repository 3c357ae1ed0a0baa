package lagrangian

import (
	"context"
	"math"
	"runtime"
	"slices"
	"time"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/soa"
)

// Options sets the subgradient method. Iteration n, from 1, moves each price by
// StepScale / sqrt(n + Offset) for every truck beyond one that takes its tender.
// The paper's runs have 30 iterations and a step scale of 100.
type Options struct {
	Iterations int
	StepScale  float64
	Offset     int
	// Prices is a warm start, one for each tender in stream order. Nil is zeros.
	Prices []engine.Dollars
	// Workers bounds the goroutines; zero is one for each processor. The result
	// does not depend on it.
	Workers int

	// Observe, if not nil, sees the result so far after each iteration. It must
	// not keep or change it. An error ends the run.
	Observe func(*Result) error
	// Resume, if not nil, is what Observe saw in a run with the same instance and
	// options. This run goes on from there, and ends as that one would have.
	Resume *Result
}

// Iteration is one evaluation of L, before its step.
type Iteration struct {
	Bound     engine.Dollars // L(λ)
	Overuse   int            // the tenders that several trucks took
	MeanPrice engine.Dollars
	Elapsed   time.Duration // since the run began
}

// Result is the outcome of a run.
type Result struct {
	Bound   engine.Dollars   // the least L seen
	Prices  []engine.Dollars // its λ, by tender in stream order
	Overuse int              // of its iteration

	Trajectory []Iteration
	Next       []engine.Dollars // the prices after the last step
}

// Proven reports whether L is sure to be an upper bound under the given rules.
// With both time windows and hours of service it is not: a truck whose clocks
// were rounded down may have to rest at a worse moment, and miss a load.
func Proven(rules soa.Rules) bool { return rules.NoHOS || rules.NoWindows }

// Solve minimises L over the prices. It refuses an instance whose graph of
// rounded truck states would take more than a gigabyte.
func Solve(ctx context.Context, instance engine.Instance, options Options) (*Result, error) {
	if err := instance.Model().NeedBenchmarkHOS("the Lagrangian bound"); err != nil {
		return nil, err
	}
	return minimise(ctx, instance, options)
}

// Prices returns the prices that [Solve] finds. It also works under the legal hours of
// service, where it leaves out the limit on a week and L is no bound.
func Prices(ctx context.Context, instance engine.Instance, options Options) ([]engine.Dollars, error) {
	result, err := minimise(ctx, instance, options)
	if err != nil {
		return nil, err
	}
	return result.Prices, nil
}

func minimise(ctx context.Context, instance engine.Instance, options Options) (*Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	began := time.Now()
	g, err := newGraph(ctx, instance, maxGraphBytes)
	if err != nil {
		return nil, err
	}
	result, err := options.begin(len(g.offers))
	if err != nil {
		return nil, err
	}
	if n := len(result.Trajectory); n > 0 {
		began = began.Add(-result.Trajectory[n-1].Elapsed)
	}
	if options.Workers <= 0 {
		options.Workers = runtime.GOMAXPROCS(0)
	}
	r := newRouter(g, options.Workers)
	for n := len(result.Trajectory) + 1; n <= options.Iterations; n++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := result.iterate(r, options.StepScale/math.Sqrt(float64(n)+float64(options.Offset)), began); err != nil {
			return nil, err
		}
		if options.Observe != nil {
			if err := options.Observe(result); err != nil {
				return nil, err
			}
		}
	}
	return result, nil
}

func (o *Options) validate() error {
	switch {
	case o.Iterations < 1:
		return fault.Inputf("the number of iterations is %d, expected 1 or more", o.Iterations)
	case !(o.StepScale >= 0 && o.StepScale <= engine.MaxDollars):
		return fault.Inputf("the step scale is %v, expected 0 to %g", o.StepScale, engine.MaxDollars)
	case o.Offset < 0:
		return fault.Inputf("the iteration offset is %d, expected 0 or more", o.Offset)
	}
	return nil
}

// begin returns the result before this run's first iteration.
func (o *Options) begin(tenders int) (*Result, error) {
	result := &Result{Next: slices.Clone(o.Prices)}
	if r := o.Resume; r != nil {
		result = &Result{Bound: r.Bound, Prices: slices.Clone(r.Prices), Overuse: r.Overuse, Trajectory: slices.Clone(r.Trajectory), Next: slices.Clone(r.Next)}
	} else if o.Prices == nil {
		result.Next = make([]engine.Dollars, tenders)
	}
	if len(result.Next) != tenders {
		return nil, fault.Inputf("there are %d starting prices, expected one for each of %d tenders", len(result.Next), tenders)
	}
	if len(result.Trajectory) > 0 && len(result.Prices) != tenders {
		return nil, fault.Inputf("the run to resume has %d best prices, expected one for each of %d tenders", len(result.Prices), tenders)
	}
	for i, price := range result.Next {
		if !(price >= 0) || math.IsInf(float64(price), 1) {
			return nil, fault.Inputf("the starting price of tender %d is %v, expected a finite price of 0 or more", i, price)
		}
	}
	return result, nil
}

// iterate evaluates L at the next prices, records it and takes a step.
func (result *Result) iterate(r *router, step float64, began time.Time) error {
	prices := result.Next
	earned, err := r.solve(prices)
	if err != nil {
		return err
	}
	var sum engine.Dollars
	var overuse int
	for i, price := range prices {
		sum += price
		if r.takers[i].Load() > 1 {
			overuse++
		}
	}
	bound := sum + earned - r.fleetCost
	if len(result.Trajectory) == 0 || bound < result.Bound {
		result.Bound, result.Overuse, result.Prices = bound, overuse, append(result.Prices[:0], prices...)
	}
	result.Trajectory = append(result.Trajectory, Iteration{
		Bound: bound, Overuse: overuse, MeanPrice: sum / engine.Dollars(max(1, len(prices))), Elapsed: time.Since(began),
	})
	for i := range prices {
		prices[i] = max(0, prices[i]+engine.Dollars(step*float64(r.takers[i].Load()-1)))
	}
	return nil
}
