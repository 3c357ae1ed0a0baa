package report

import "testing"

func TestTruckValuesSayHowFarTheyAreChecked(t *testing.T) {
	table := "policy,market,hour,seeds,truck_value,paired_value,paired_value_ci95\n" +
		"value_policy,48,0,9,100,105,10\nvalue_policy,48,1,9,100,120,10\nvalue_policy,06,0,9,50,,\n"
	build(t, Options{Dir: files{"truck_values.csv": table}.write(t)}).wantText(t, "1 of 2 checked estimates lie within", "the estimate is unchecked")
}
