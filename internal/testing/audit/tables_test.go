package audit

import (
	"slices"
	"strings"
	"testing"
)

func rowsOf(lines ...string) (rows []Row) {
	for _, line := range lines[1:] {
		row := Row{}
		for i, cell := range strings.Split(line, ",") {
			row[strings.Split(lines[0], ",")[i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

func trueRecord() Tables {
	return Tables{
		Fleet: rowsOf("truck_id,state,available_time,drive_used_hours,duty_used_hours", "T,TX,0,0,0"),
		Tenders: rowsOf("load_id,hour,origin_state,destination_state,pickup_deadhead_hours,linehaul_drive_hours,pickup_yard_delay_hours,"+
			"dropoff_yard_delay_hours,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest", "A,1,TX,GA,1,9,0.5,0,3,4,14,15"),
		Decisions: rowsOf("load_id,outcome,truck_id,truck_free_hour", "A,accept,T,15"),
		Timeline: rowsOf("truck_id,load_id,activity,duty_status,start_hour,end_hour,origin_state,destination_state",
			"T,,idle,off_duty,0,2,TX,TX", "T,A,deadhead,driving,2,3,TX,TX", "T,A,loading,on_duty,3,4.5,TX,TX", "T,A,linehaul,driving,4.5,12.5,TX,GA",
			"T,A,break,off_duty,12.5,13,TX,GA", "T,A,linehaul,driving,13,14,TX,GA", "T,A,unloading,on_duty,14,15,GA,GA", "T,,idle,off_duty,15,24,GA,GA"),
	}
}

func TestEachFalseRecordIsCaught(t *testing.T) {
	if f := Run(trueRecord()); len(f.Breaches) > 0 {
		t.Fatal(f.Breaches)
	}
	for i, c := range []struct {
		falsify func(*Tables)
		want    Kind
	}{
		{func(t *Tables) { t.Timeline[0]["end_hour"] = "1.5" }, Gap},
		{func(t *Tables) { t.Fleet[0]["available_time"] = "1" }, Gap},
		{func(t *Tables) { t.Timeline[2]["duty_status"] = "off_duty" }, WrongStatus},
		{func(t *Tables) { t.Fleet[0]["state"] = "FL" }, WrongPlace},
		{func(t *Tables) { t.Timeline[7]["destination_state"] = "FL" }, WrongPlace},
		{func(t *Tables) { t.Tenders[0]["destination_state"] = "FL" }, WrongPlace},
		{func(t *Tables) { t.Tenders[0]["linehaul_drive_hours"] = "9.001" }, WrongWork},
		{func(t *Tables) { t.Timeline = t.Timeline[:1] }, WrongWork},
		{func(t *Tables) { t.Decisions[0]["outcome"] = "reject" }, WrongWork},
		{func(t *Tables) { t.Decisions[0]["truck_id"] = "U" }, WrongWork},
		{func(t *Tables) { t.Tenders[0]["hour"] = "2.001" }, WrongTime},
		{func(t *Tables) { t.Tenders[0]["pickup_earliest"] = "3.001" }, WrongTime},
		{func(t *Tables) { t.Tenders[0]["delivery_latest"] = "13.999" }, WrongTime},
		{func(t *Tables) { t.Decisions[0]["truck_free_hour"] = "14" }, WrongTime},
		{func(t *Tables) { t.Fleet[0]["duty_used_hours"] = "0.001" }, Window},
		{func(t *Tables) { t.Fleet[0]["duty_since_restart_hours"] = "58.501" }, Week},
	} {
		tables := trueRecord()
		if c.falsify(&tables); !slices.Equal(kinds(Run(tables)), []Kind{c.want}) {
			t.Errorf("case %d: found %v, want %s", i, Run(tables).Breaches, c.want)
		}
	}
}
