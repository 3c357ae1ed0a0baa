package rng

import (
	"math"
	"math/bits"
	"testing"
)

func TestPCGMatchesPublishedVectors(t *testing.T) {
	p := seedPCG(0, 42, 0, 54)
	for i, want := range []uint64{
		0x86b1da1d72062b68, 0x1304aa46c9853d39, 0xa3670e9e0dd50358,
		0xf9090e529a7dae00, 0xc85b9fd837996f2c, 0x606121f8e3919196,
	} {
		if got := p.Uint64(); got != want {
			t.Errorf("output %d is %#x, want %#x", i, got, want)
		}
	}
}

func TestFillDrawsAsUint64Does(t *testing.T) {
	filled, single := NewPCG(1, Future, 2), NewPCG(1, Future, 2)
	numbers := make([]uint64, 100)
	filled.Fill(numbers)
	for i, got := range numbers {
		if want := single.Uint64(); got != want {
			t.Fatalf("number %d is %#x, want %#x", i, got, want)
		}
	}
	if filled != single {
		t.Error("the states differ afterwards")
	}
}

func TestNeighbouringStreamsAreUnrelated(t *testing.T) {
	seen := map[uint64]bool{}
	var previous uint64
	differing := 0
	for seed := range uint64(32) {
		for purpose := Tenders; purpose <= Bootstrap; purpose++ {
			for index := range uint64(32) {
				p := NewPCG(seed, purpose, index)
				first := p.Uint64()
				if seen[first] {
					t.Fatalf("stream (%d, %d, %d) starts like another", seed, purpose, index)
				}
				differing += bits.OnesCount64(first ^ previous)
				seen[first], previous = true, first
			}
		}
	}
	if mean := float64(differing) / float64(len(seen)); math.Abs(mean-32) > 0.2 {
		t.Errorf("neighbours differ in %.2f bits, want 32", mean)
	}
}

func TestPCGDistributions(t *testing.T) {
	const draws = 100_000
	p := NewPCG(9, Tenders, 0)
	for _, c := range []struct {
		name   string
		chance float64
		event  func() bool
	}{
		{"Float64 below 0.3", 0.3, func() bool { return p.Float64() < 0.3 }},
		{"Below(1) is 0", 1, func() bool { return p.Below(1) == 0 }},
		{"Below(7) is 6", 1.0 / 7, func() bool { return p.Below(7) == 6 }},
		// Without rejection this would happen a quarter of the time.
		{"a huge Below is 2 mod 3", 1.0 / 3, func() bool { return p.Below(3<<61)%3 == 2 }},
		{"Normal below 0", 0.5, func() bool { return p.Normal() < 0 }},
		{"Normal above 2", 0.02275, func() bool { return p.Normal() > 2 }},
	} {
		hits := 0.0
		for range draws {
			if c.event() {
				hits++
			}
		}
		if math.Abs(hits-draws*c.chance) > 4*math.Sqrt(draws*c.chance*(1-c.chance)) {
			t.Errorf("%s: %v of %d draws, want a share of %v", c.name, hits, draws, c.chance)
		}
	}
}

func BenchmarkPCGUint64(b *testing.B) {
	p := NewPCG(1, Future, 0)
	for b.Loop() {
		p.Uint64()
	}
}

func BenchmarkPCGNormal(b *testing.B) {
	p := NewPCG(1, Future, 0)
	for b.Loop() {
		p.Normal()
	}
}
