package config

import (
	"reflect"
	"strings"
	"testing"
)

func TestFileReadsBackWithTheSameValues(t *testing.T) {
	everyKey, err := parse("my.json", withKeys(`"purpose": "<\"é\">", "truck_day_cost": 0.1, "arrivals": "poisson",
		"start": "staggered", "warm_up_hours": 4.5, "cool_down_hours": 2,
		"service_failure_penalty_dollars": 0, "distributions": {"delivery_slack_hours": [-1e-9, 3.3], "price_noise": 1},
		"demand_wave_schedule": {"type": "t", "period_hours": 17.03, "default_multiplier": 0, "segments": [
			{"start_hour": 1, "end_hour": 2.5, "origin_state_multipliers": {"CA": 2, "Laredo": -1}, "destination_state_multipliers": {},
			 "origin_price_multipliers": {"TX": 1.1}, "destination_price_multipliers": {"GA": 0.9}}]}`))
	if err != nil {
		t.Fatal(err)
	}
	three := builtIn("v0.3")
	for _, c := range []*Config{three, builtIn("v0.2"), three.Only(three.Scenarios[2]), everyKey} {
		got, err := parse(c.Path, c.File())
		if err != nil {
			t.Fatalf("%v in\n%s", err, c.File())
		}
		if got.SHA256 = c.SHA256; !reflect.DeepEqual(got, c) {
			t.Errorf("%+v became %+v through\n%s", c, got, c.File())
		}
	}
}

func TestFileHasASegmentOnALine(t *testing.T) {
	const want = `
        "segments": [
          {"start_hour": 0, "end_hour": 8, "multiplier": 1, "price_multiplier": 1},
`
	if got := string(builtIn("v0.3").File()); !strings.Contains(got, want) {
		t.Errorf("got\n%s", got)
	}
}
