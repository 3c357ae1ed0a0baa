package engine

import (
	"math"
	"slices"

	"freightbid/internal/fault"
	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

// Start is the state of a drawn fleet's drivers at hour 0.
type Start uint8

const (
	// RestedStart is the benchmark's: every truck is free, and its clocks are at zero.
	RestedStart Start = iota
	// StaggeredStart finds each driver at a random point of the working week. The
	// trucks stand in the same markets as they would rested.
	StaggeredStart
)

// String returns the name that [ParseStart] reads.
func (s Start) String() string {
	if s == StaggeredStart {
		return "staggered"
	}
	return "rested"
}

// ParseStart returns the named start.
func ParseStart(name string) (Start, error) {
	names := []string{RestedStart.String(), StaggeredStart.String()}
	if i := slices.Index(names, name); i >= 0 {
		return Start(i), nil
	}
	return RestedStart, fault.Unknown("start", name, names)
}

// A driver who works all that the law allows repeats a cycle of six days: five shifts
// of 14 hours that are a rest apart, and then a restart.
const (
	shiftsPerCycle = soa.WeekLimit / soa.DutyLimit
	shiftAndRest   = soa.DutyLimit + soa.Rest
	cycleHours     = shiftsPerCycle*shiftAndRest - soa.Rest + soa.Restart
)

// stagger puts each truck at a uniform point of that cycle, or of one shift and rest
// under rules that have no week. A truck takes two numbers under any rules, so a
// larger fleet begins with the trucks of a smaller one.
func (m *Model) stagger(trucks []Truck, seed uint64) {
	random, config := rng.NewPCG(seed, rng.Stagger, 0), m.fleetConfig()
	for k := range trucks {
		t := &trucks[k]
		at, loadEnds := Hours(Hours(random.Float64())*cycleHours), Hours(random.Float64())
		shiftsDone := Hours(math.Floor(float64(at / shiftAndRest)))
		inShift := at - Hours(shiftsDone*shiftAndRest)
		switch {
		case config.Rules.FMCSA && at >= cycleHours-soa.Restart:
			t.Free = cycleHours - at
		case inShift >= soa.DutyLimit:
			t.Free, t.Week = shiftAndRest-inShift, (shiftsDone+1)*soa.DutyLimit
		default: // on a load, which ends in what is left of the shift
			t.Free = Hours(loadEnds * (soa.DutyLimit - inShift))
			t.Duty = inShift + t.Free
			t.Drive = t.Duty * soa.DriveLimit / soa.DutyLimit
			t.Week = Hours(shiftsDone*soa.DutyLimit) + t.Duty
		}
		*t = config.Admit(*t)
	}
}
