package report

import (
	"reflect"
	"testing"

	"freightbid/internal/report/chart"
)

// dutyFolder has four trucks that work 9, 3, 2 and 1 hours, one that never does, and
// a second seed.
func dutyFolder() files {
	return files{timelineTable + ".csv": `scenario,eval_seed,policy,truck_id,activity,duty_status,start_hour,end_hour
<script>,1,reject_all,A,idle,off_duty,0,72
<script>,1,50%_&,<script>,idle,off_duty,0,44
<script>,1,50%_&,<script>,linehaul,driving,44,52
<script>,1,50%_&,B,loading,on_duty,0,3
<script>,1,50%_&,C,deadhead,driving,1,3
<script>,1,50%_&,<script>,unloading,on_duty,52,53
<script>,1,50%_&,D,loading,on_duty,5,6
<script>,1,50%_&,D,idle,off_duty,6,1000
<script>,1,50%_&,E,idle,off_duty,0,72
<script>,3,50%_&,E,linehaul,driving,0,11
`}
}

func TestDutyChartShowsThreeTrucksByDay(t *testing.T) {
	options := Options{Dir: dutyFolder().write(t)}
	source, err := openSource(options.Dir)
	if err != nil {
		t.Fatal(err)
	}
	cells, episodes, err := (&builder{ctx: t.Context(), source: source}).readDuty()
	if err != nil || len(cells) != 1 || len(episodes[cells[0]]) != 1 {
		t.Fatalf("got %v and %v, want one seed and the one policy under which trucks work", episodes, err)
	}
	spell := func(activity string, from, to float64) chart.Spell {
		return chart.Spell{Activity: activity, From: from, To: to}
	}
	want := []chart.Day{
		{Name: "<script>, day 2", Spells: []chart.Spell{spell("idle", 0, 20), spell("linehaul", 20, 24)}},
		{Name: "day 3", Spells: []chart.Spell{spell("linehaul", 0, 4), spell("unloading", 4, 5)}},
		{},
		{Name: "C, day 1", Spells: []chart.Spell{spell("deadhead", 1, 3)}},
		{},
		{Name: "D, day 1", Spells: []chart.Spell{spell("loading", 5, 6), spell("idle", 6, 24)}},
	}
	if got := episodes[cells[0]][0].chart().Days; len(got) != len(want)+mostDutyDays-1 || !reflect.DeepEqual(got[:len(want)], want) {
		t.Errorf("got  %v\nwant %v, and seven idle days", got, want)
	}
	build(t, options).wantText(t, "<script>, seed 1", "Duty: 50%_&", "<script>, day 2")
}
