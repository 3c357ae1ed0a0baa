package descent

import (
	"math"
	"testing"
)

// The springs tie each variable to a target, some below zero, and to its neighbour.
func springs(x, gradient []float64) (value float64) {
	clear(gradient)
	for i := range x {
		pull := x[i] - 100*float64(i%7-3)
		value += pull * pull / 2
		gradient[i] += pull
		if i > 0 {
			stretch := x[i] - x[i-1]
			value += stretch * stretch
			gradient[i] += 2 * stretch
			gradient[i-1] -= 2 * stretch
		}
	}
	return value
}

func TestFindsTheConstrainedMinimum(t *testing.T) {
	x, gradient := make([]float64, 50), make([]float64, 50)
	if err := Minimize(t.Context(), springs, x, 10, 60); err != nil {
		t.Fatal(err)
	}
	springs(x, gradient)
	held := 0
	for i, g := range gradient {
		if x[i] == 0 && g > 0 {
			held++
		} else if x[i] < 0 || math.Abs(g) > 0.01 {
			t.Errorf("x[%d] is %v with gradient %v", i, x[i], g)
		}
	}
	if held == 0 {
		t.Error("no variable is held at zero")
	}
}

func TestKeepsToItsEvaluations(t *testing.T) {
	calls := 0
	counted := func(x, gradient []float64) float64 {
		calls++
		return springs(x, gradient)
	}
	if err := Minimize(t.Context(), counted, make([]float64, 50), 10, 5); err != nil || calls != 5 {
		t.Errorf("%d calls, error %v", calls, err)
	}
}
