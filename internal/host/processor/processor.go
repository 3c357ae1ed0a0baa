// Package processor names the CPU and its features.
//
// The facts come from cpuid. But the build tag noasm, which keeps Arrow's assembly
// out of a binary that is to be profiled, blinds cpuid too. The name then comes
// from the system.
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

// Supports reports whether the processor, and the system, can use a feature. For vectors
// it goes by x/sys/cpu, which alone knows that old macOS corrupts AVX-512 registers.
func Supports(id cpuid.FeatureID) bool {
	switch id {
	case cpuid.ASIMD:
		return runtime.GOARCH == "arm64" // Go requires it
	case cpuid.AVX:
		return cpu.X86.HasAVX
	case cpuid.AVX2:
		return cpu.X86.HasAVX2
	case cpuid.AVX512F:
		return cpu.X86.HasAVX512F
	case cpuid.AVX512BW:
		return cpu.X86.HasAVX512BW
	}
	return cpuid.CPU.Supports(id)
}

// Describe names the processor, and in brackets the features that choose a kernel.
func Describe() string { return Name() + " (" + strings.Join(VectorFeatures(), " ") + ")" }
