package processor

import (
	"slices"
	"testing"

	"github.com/klauspost/cpuid/v2"
)

func TestVectorFeaturesSurviveABlindCPUID(t *testing.T) {
	want, seeing := VectorFeatures(), cpuid.CPU
	defer func() { cpuid.CPU = seeing }()
	cpuid.CPU = cpuid.CPUInfo{}
	if got := VectorFeatures(); !slices.Equal(got, want) || len(Features()) != len(want) || Name() == "" {
		t.Errorf("%q has %v, want %v", Name(), got, want)
	}
}
