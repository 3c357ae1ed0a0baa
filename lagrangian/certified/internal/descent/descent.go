// Package descent minimises a smooth convex function over x ≥ 0.
//
// The method is limited-memory BFGS (Nocedal, 1980) on the variables that are not
// held at zero, with a projected backtracking search. It is written here because
// gonum's has no bounds, and sums in an order that depends on the processor.
package descent

import (
	"context"
	"math"
	"slices"
)

const (
	memory     = 12   // steps that shape the next direction
	sufficient = 1e-4 // of the promised decrease that a step must deliver
)

// Func returns a function's value at x and fills in its gradient.
type Func func(x, gradient []float64) float64

// pair is a step and the change in gradient over it.
type pair struct{ step, change []float64 }

// Minimize improves x in place, with at most the given number of evaluations.
// The first step moves no variable by more than reach.
func Minimize(ctx context.Context, f Func, x []float64, reach float64, evaluations int) error {
	n := len(x)
	gradient, trial, trialGradient := make([]float64, n), make([]float64, n), make([]float64, n)
	value := f(x, gradient)
	var history []pair
	var heading []float64
	length := 0.0
	for range evaluations - 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		if length == 0 {
			heading, length = direction(x, gradient, history, reach), 1
		}
		promised := 0.0
		for i := range x {
			trial[i] = max(0, x[i]+float64(length*heading[i]))
			promised += float64(gradient[i] * (trial[i] - x[i]))
		}
		if promised > -1e-9*reach {
			if len(history) == 0 {
				break // not even the gradient leads down
			}
			history, length = nil, 0
			continue
		}
		next := f(trial, trialGradient)
		if next > value+float64(sufficient*promised) {
			// The least of the parabola through both values and the slope.
			length *= max(0.1, promised/(2*(promised+value-next)))
			continue
		}
		history = append(history, pair{difference(trial, x), difference(trialGradient, gradient)})
		history = history[max(0, len(history)-memory):]
		copy(x, trial)
		copy(gradient, trialGradient)
		value, length = next, 0
	}
	return nil
}

// direction is the two-loop recursion, over the variables that are free to move.
func direction(x, gradient []float64, history []pair, reach float64) []float64 {
	var free []int
	heading, steepest := make([]float64, len(x)), 1.0
	for i, g := range gradient {
		if x[i] > 0 || g < 0 {
			free, heading[i], steepest = append(free, i), -g, max(steepest, math.Abs(g))
		}
	}
	dot := func(a, b []float64) (sum float64) {
		for _, i := range free {
			sum += float64(a[i] * b[i])
		}
		return sum
	}
	add := func(factor float64, a []float64) {
		for _, i := range free {
			heading[i] += float64(factor * a[i])
		}
	}

	scale, scaled := reach/steepest, false
	weights, curvatures := make([]float64, len(history)), make([]float64, len(history))
	for k, p := range slices.Backward(history) {
		curvature, size := dot(p.step, p.change), dot(p.change, p.change)
		if size == 0 || curvature <= 1e-6*reach*size {
			continue
		}
		if !scaled {
			scale, scaled = min(curvature/size, 100*reach), true
		}
		weights[k], curvatures[k] = dot(p.step, heading)/curvature, curvature
		add(-weights[k], p.change)
	}
	for _, i := range free {
		heading[i] *= scale
	}
	for k, p := range history {
		if curvatures[k] > 0 {
			add(weights[k]-dot(p.change, heading)/curvatures[k], p.step)
		}
	}
	return heading
}

func difference(a, b []float64) []float64 {
	d := make([]float64, len(a))
	for i := range d {
		d[i] = a[i] - b[i]
	}
	return d
}
