// Package processor names the CPU and its features.
//
// The facts come from cpuid. But the build tag noasm, which keeps Arrow's assembly
// out of a binary that is to be profiled, blinds cpuid too. The features that
// choose a kernel then come from golang.org/x/sys/cpu.
package processor

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// Name returns the processor's brand name, or failing that its architecture.
func Name() string {
	return cmp.Or(strings.TrimSpace(cpuid.CPU.BrandName), systemName(), runtime.GOARCH)
}

// Features returns the sorted names of the processor's features, as cpuid spells them.
func Features() []string {
	return slices.Compact(slices.Sorted(slices.Values(append(cpuid.CPU.FeatureSet(), VectorFeatures()...))))
}

// VectorFeatures returns those of the features that choose a kernel.
func VectorFeatures() (names []string) {
	for _, id := range []cpuid.FeatureID{cpuid.AVX, cpuid.AVX2, cpuid.AVX512F, cpuid.AVX512BW, cpuid.ASIMD} {
		if Supports(id) {
			names = append(names, id.String())
		}
	}
	return names
}

// Supports reports whether the processor, and the system, can use a feature.
func Supports(id cpuid.FeatureID) bool {
	switch {
	case cpuid.CPU.Supports(id):
		return true
	case id == cpuid.ASIMD:
		return runtime.GOARCH == "arm64" // Go requires it
	case id == cpuid.AVX:
		return cpu.X86.HasAVX
	case id == cpuid.AVX2:
		return cpu.X86.HasAVX2
	case id == cpuid.AVX512F:
		return cpu.X86.HasAVX512F
	}
	return id == cpuid.AVX512BW && cpu.X86.HasAVX512BW
}

// Describe names the processor, and in brackets the features that choose a kernel.
func Describe() string { return Name() + " (" + strings.Join(VectorFeatures(), " ") + ")" }
