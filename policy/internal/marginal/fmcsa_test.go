package marginal

import (
	"testing"

	"freightbid/engine"
	"freightbid/soa"
)

// The driver of the example in fmcsa.go.
func TestIdlingClosesTheWindowAndThenRests(t *testing.T) {
	model := smallModel(t, 72, engine.Options{HOS: engine.FMCSA})
	f := newFeatures(trainOn(t, model, 2), model)
	driver := engine.Truck{Free: 12, Drive: 4, Duty: 9, Week: 30}
	for _, c := range []struct {
		hour      int
		countedAs engine.Truck // under the benchmark's bins
		sees      engine.Truck // its clocks
	}{
		{11, driver, driver},
		{13, engine.Truck{Drive: 4, Duty: 10}, engine.Truck{Drive: 4, Duty: 10, Week: 30}},
		{15, engine.Truck{Free: 22}, engine.Truck{Drive: 4, Duty: 12, Week: 30}},
		{21, engine.Truck{Free: 22}, engine.Truck{Drive: 4, Duty: soa.DutyLimit, Week: 30}},
		{22, engine.Truck{}, engine.Truck{Week: 30}},
		{46, engine.Truck{}, engine.Truck{}},
	} {
		f.reset([]engine.Truck{driver})
		f.begin(c.hour)
		want := waitBin(freeHour(&c.countedAs)-c.hour)*fatigueBins + fatigueBin(&c.countedAs)
		if counts := f.market(0).counts; counts[want] != 1 || f.bin(&driver) != want {
			t.Errorf("hour %d: bin %d and counts %v, want bin %d", c.hour, f.bin(&driver), counts, want)
		}
		var in inputs
		f.describe(&driver, &in)
		got := engine.Truck{
			Drive: soa.Hours(int(in.drive)-driveAt) / stepsPerHour, Duty: soa.Hours(int(in.duty)-dutyAt) / stepsPerHour, Week: soa.Hours(int(in.week) - f.weekAt),
		}
		if c.sees.Free = 0; got != c.sees {
			t.Errorf("hour %d: the net sees %+v, want %+v", c.hour, got, c.sees)
		}
	}
}
