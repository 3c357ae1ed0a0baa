package rng

import (
	"math"
	"strconv"
	"testing"

	"freightbid/internal/numeric/crmath"
	"freightbid/internal/testing/sharedtest"
)

func TestMTMatchesGoldenDraws(t *testing.T) {
	var m MT
	draws := map[string]func() float64{
		"random":               m.Float64,
		"gauss(0,1)":           func() float64 { return m.Gauss(0, 1) },
		"lognormal(ln38,0.55)": func() float64 { return m.LogNormal(crmath.Log(38), 0.55) },
		"below(10)":            func() float64 { return float64(m.Below(10)) },
	}
	for _, row := range sharedtest.Rows(t, "golden", "steps", "random.csv") {
		if row["index"] == "0" {
			seed, err := strconv.ParseUint(row["seed"], 10, 64)
			if err != nil {
				t.Fatal(err)
			}
			m.Seed(seed)
		}
		if got := draws[row["draw"]](); got != row.Float(t, "value") {
			t.Errorf("%v: got %v", row, got)
		}
	}
}

func TestRatioScaleIsItsFormula(t *testing.T) {
	if want := 4 * crmath.Exp(-0.5) / math.Sqrt(2); ratioScale != want {
		t.Errorf("ratioScale is %v, want %v", ratioScale, want)
	}
}

// The digests were taken from CPython. Mixed draws cross many refills, at both
// odd and even positions.
func TestMTMatchesCPythonOverLongRuns(t *testing.T) {
	var m MT
	for seed, want := range map[uint64]uint64{
		7:              0xf89786d995da4962,
		1 << 32:        0xa6e105ff33bd859b,
		1<<40 + 3:      0xaf706ce3f8a9b1a6,
		math.MaxUint64: 0xaa16e41b69eb1d18,
	} {
		m.Seed(seed)
		var digest uint64
		for range 2000 {
			digest = digest*31 + uint64(m.Below(1000)) + uint64(m.Uniform(2, 5)*(1<<50))
		}
		if digest != want {
			t.Errorf("seed %d: digest %#x, want %#x", seed, digest, want)
		}
	}
}

func TestGaussKeepsItsSpareUntilReseeded(t *testing.T) {
	var m MT
	m.Seed(5)
	first, second := m.Gauss(0, 1), m.Gauss(0, 1)
	m.Gauss(0, 1)
	m.Seed(5)
	if got := m.Gauss(0, 1); got != first {
		t.Errorf("after Seed: %v, want %v", got, first)
	}
	m.LogNormal(0, 1)
	if got := m.Gauss(0, 1); got != second {
		t.Errorf("after another kind of draw: %v, want %v", got, second)
	}
}

func TestAcceptanceBoundsAgreeWithTheLogarithm(t *testing.T) {
	p := NewPCG(1, Search, 0)
	for range 100_000 {
		w := 1 - math.Ldexp(p.Float64(), -p.Below(2)*p.Below(55))
		edge := -crmath.Log(w)
		for _, q := range []float64{0, edge, math.Nextafter(edge, 0), math.Nextafter(edge, 99), 2 * edge * p.Float64()} {
			if got := atMostMinusLog(q, w); got != (q <= edge) {
				t.Fatalf("q %x, w %x: got %v", q, w, got)
			}
		}
	}
}

func wantPanic(t *testing.T, what any, f func()) {
	t.Helper()
	defer func() {
		if recover() == nil {
			t.Errorf("%v was accepted", what)
		}
	}()
	f()
}

func TestBelowRefusesAnEmptyRange(t *testing.T) {
	wantPanic(t, "MT.Below(0)", func() { new(MT).Below(0) })
	wantPanic(t, "PCG.Below(0)", func() { new(PCG).Below(0) })
}

func TestMTDoesNotAllocate(t *testing.T) {
	allocations := testing.AllocsPerRun(100, func() {
		var m MT
		m.Seed(3)
		m.LogNormal(m.Gauss(0, 1), m.Uniform(0, float64(m.Below(3))))
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkMT(b *testing.B) {
	var m MT
	m.Seed(1)
	run := func(name string, draw func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				draw()
			}
		})
	}
	run("Seed", func() { m.Seed(20463112069) })
	run("Float64", func() { m.Float64() })
	run("Gauss", func() { m.Gauss(0, 1) })
	run("LogNormal", func() { m.LogNormal(3.6, 0.55) })
}
