package engine

import (
	"slices"

	"freightbid/internal/fault"
)

// HOS is a set of rules for drivers' hours of service. [Ablations.NoHOS] switches
// off whichever is chosen.
type HOS uint8

const (
	// BenchmarkHOS is the paper's two clocks, which idling never restores.
	BenchmarkHOS HOS = iota
	// FMCSA is the US limits for property-carrying drivers, 49 CFR 395.3. It needs
	// [Native] mode.
	FMCSA
)

// String returns the name that [ParseHOS] reads.
func (h HOS) String() string {
	if h == FMCSA {
		return "fmcsa"
	}
	return "benchmark"
}

// ParseHOS returns the named rules.
func ParseHOS(name string) (HOS, error) {
	names := []string{BenchmarkHOS.String(), FMCSA.String()}
	if i := slices.Index(names, name); i >= 0 {
		return HOS(i), nil
	}
	return BenchmarkHOS, fault.Unknown("hours-of-service rule", name, names)
}

// NeedBenchmarkHOS returns an error if the model schedules by the legal hours of
// service. what names something that holds only for the benchmark's clocks.
func (m *Model) NeedBenchmarkHOS(what string) error {
	if m.Rules().FMCSA {
		return fault.Inputf("%s holds only for the benchmark's hours of service; leave out --hos fmcsa", what)
	}
	return nil
}
