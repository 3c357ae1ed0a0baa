package importer

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"freightbid/engine"
)

// inventedLog has some weeks of loads from Wednesday 4 March 2026, tendered in office
// hours and seldom at weekends. raise multiplies the prices of its last week.
func inventedLog(seed uint64, weeks int, raise float64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	lanes := []struct {
		ends           string
		miles, perMile float64
	}{{"TX,TX", 60, 6}, {"TX,TX", 500, 2.4}, {"TX,GA", 850, 2.2}, {"TX,GA", 850, 2.2}, {"GA,TX", 850, 1.7}, {"GA,FL", 400, 3.1}, {"FL,GA", 400, 1.4}}
	var log strings.Builder
	log.WriteString("Origin,Destination,Miles,Rate,Created,Pickup Start,Pickup End,Delivery Start,Delivery End\n")
	for days := range 7 * weeks {
		date, loads, factor := time.Date(2026, 3, 4+days, 0, 0, 0, 0, time.UTC), 60, 1.0
		if date.Weekday()%6 == 0 {
			loads = 5
		}
		if days >= 7*(weeks-1) {
			factor = raise
		}
		for range loads {
			lane := lanes[random.IntN(len(lanes))]
			miles := lane.miles * (0.9 + 0.2*random.Float64())
			fmt.Fprintf(&log, "%s,%.0f,%.0f", lane.ends, miles, factor*miles*lane.perMile*(0.8+0.4*random.Float64()))
			at := date
			for _, hours := range []float64{7 + 5*random.Float64() + 5*random.Float64(), 4 + 20*random.ExpFloat64(), 1 + 5*random.Float64(), miles/25 + 4, 2 + 8*random.Float64()} {
				at = at.Add(time.Duration(hours * float64(time.Hour)))
				log.WriteString(at.Format(",2006-01-02 15:04"))
			}
			log.WriteString("\n")
		}
	}
	return log.String()
}

func TestPracticeResemblesTheLog(t *testing.T) {
	for seed, holdOut := range []float64{0, 0.3} { // the second starts the fitted part in mid-week
		options := defaults()
		options.HoldOut = holdOut
		im := imported(t, inventedLog(uint64(seed), 6, 1), options)
		log := profileOf(&im.fitted, im.fittedStart())
		practice, err := im.practiceProfile()
		if err != nil {
			t.Fatal(err)
		}
		near := func(what string, got, want, tolerance float64) {
			t.Helper()
			if !(math.Abs(got-want) <= tolerance) {
				t.Errorf("hold-out %v, %s: %.4g in practice, and %.4g in the log", holdOut, what, got, want)
			}
		}
		near("tenders a day", practice.tenders/practice.hours*day, log.tenders/log.hours*day, 1)
		var byHour [2][day]float64
		var byDay [2][week / day]float64
		for i, p := range []*profile{practice, log} {
			for hour, tenders := range p.byHour {
				byHour[i][hour%day] += tenders / p.tenders
				byDay[i][hour/day] += tenders / p.tenders
			}
		}
		for hour := range day {
			near(fmt.Sprint("hour ", hour), byHour[0][hour], byHour[1][hour], 0.01)
		}
		for d := range week / day {
			near(fmt.Sprint("day ", d), byDay[0][d], byDay[1][d], 0.01)
		}
		for ends, tenders := range log.byLane {
			near(fmt.Sprint(ends), practice.byLane[ends]/practice.tenders, tenders/log.tenders, 0.01)
		}
		for i, m := range measures() {
			tolerance := 0.1
			if m.label == "Pickup to deadline, h" {
				tolerance = 0.3 // this log gives longer hauls more slack, and practice draws the two apart
			}
			for _, percent := range []int{10, 50, 90} {
				at := func(values []float32) float64 {
					slices.Sort(values)
					return float64(values[len(values)*percent/100])
				}
				want := at(log.values[i])
				near(fmt.Sprint(m.label, " at ", percent), at(practice.values[i]), want, tolerance*want)
			}
		}
	}
}

func TestHeldOutLoadsDoNotShapeTheFit(t *testing.T) {
	options := defaults()
	options.HoldOut = 0.25
	im, dearer := imported(t, inventedLog(1, 4, 1), options), imported(t, inventedLog(1, 4, 2), options)
	if !reflect.DeepEqual(im.scenario, dearer.scenario) || !slices.Equal(im.lanes, dearer.lanes) || !slices.Equal(im.balances, dearer.balances) {
		t.Error("the prices of the held-out week changed the fit")
	}
	if im.scored.loads[0].price == dearer.scored.loads[0].price {
		t.Error("the held-out prices are the same")
	}
	// A week has 5 × 60 + 2 × 5 loads.
	wantSaid(t, im, "Fitted to 930 loads in 21 days from Wednesday 2026-03-04. Held out, for scoring: 310 loads in 7 days from Wednesday 2026-03-25.")
	if im.scenario.HorizonHours != week {
		t.Errorf("the horizon is %d h, want the held-out week", im.scenario.HorizonHours)
	}
	if _, err := tryImport(t, "Lane,Miles,Rate,Pickup\nTX-GA,800,2000,3/17/2026\nGA-TX,800,2000,3/17/2026\n", options); err == nil {
		t.Error("one day was split")
	}
}

func TestCostAboveMostPricesIsWarnedOf(t *testing.T) {
	const log = "Lane,Miles,Rate,Pickup\nTX-GA,100,200,3/17/2026\nGA-TX,100,250,3/18/2026\nTX-TX,100,300,3/19/2026\n"
	for cost, want := range map[engine.Dollars]bool{2.4: false, 2.6: true} {
		options := defaults()
		options.CostPerMile = &cost
		warnings := imported(t, log, options).Warnings
		if got := strings.Contains(strings.Join(warnings, "\n"), "is above most prices: 66.7%"); got != want {
			t.Errorf("at $%v a mile: %q", cost, warnings)
		}
	}
}

func TestMistypedMilesAreWarnedOf(t *testing.T) {
	const log = "Lane,Miles,Rate,Pickup\nTX-GA,400,1000,3/17/2026\nGA-TX,400,1100,3/18/2026\n"
	for miles, want := range map[string]bool{"450": false, "45000": true} {
		warnings := imported(t, log+"TX-GA,"+miles+",1100,3/19/2026\n", defaults()).Warnings
		if got := strings.Contains(strings.Join(warnings, "\n"), "1 load at under 1/10 of the usual price a mile, such as row 4"); got != want {
			t.Errorf("with %s miles: %q", miles, warnings)
		}
	}
}

func TestCostsComeFromTheLog(t *testing.T) {
	options := defaults()
	options.Columns, options.FixedLoadCost = map[string][]string{"direct_cost": {"Paid"}}, 50
	im := imported(t, "Lane,Miles,Rate,Paid,Pickup\nTX-GA,100,400,250,3/17/2026\nGA-TX,300,900,450,3/18/2026\n", options)
	// (200 + 400) / 400 miles, and the mean of the margins 150 and 450.
	if s := im.scenario; s.CostPerMile != 1.5 || s.ValueScale != 300 {
		t.Errorf("a mile costs %v and the value scale is %v, want 1.5 and 300", s.CostPerMile, s.ValueScale)
	}
}
