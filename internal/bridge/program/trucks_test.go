//go:build unix

package program

import (
	"encoding/json"
	"io"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
)

func dispatched(t *testing.T, options engine.Options) engine.Instance {
	return enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), options).Instance(5).WithLimit(40)
}

func answering(line string) string { return strings.Replace(acceptAll, `{"accept":true}`, line, 1) }

func firstMessages(t *testing.T, instance engine.Instance, maxCandidates int) (*engine.State, []string) {
	t.Helper()
	episode, err := instance.NewEpisode()
	if err != nil {
		t.Fatal(err)
	}
	s, _ := episode.Next()
	data, err := (&messageWriter{maxCandidates: maxCandidates}).tender(s)
	if err != nil {
		t.Fatal(err)
	}
	return s, strings.Split(string(data), "\n")
}

func ownName(id int32) string { return "unit " + string('A'+id) }

func TestTheBenchmarksMessagesSayNothingOfWhatGoesBeyondIt(t *testing.T) {
	_, lines := firstMessages(t, dispatched(t, engine.Options{}).WithTruckNames(ownName), DefaultCandidates)
	for _, word := range []string{"candidates", "dispatch", "unit", "truck_day_cost", `"hos"`, "since"} {
		if strings.Contains(lines[0]+lines[1], word) {
			t.Errorf("the messages hold %q", word)
		}
	}
}

func TestCandidatesAreBoundedAndNamedAsInTheTrace(t *testing.T) {
	instance := dispatched(t, engine.Options{Dispatch: engine.FreeDispatch, Scale: 20}).WithTruckNames(ownName)
	s, lines := firstMessages(t, instance, 5)
	var message tenderMessage
	if err := json.Unmarshal([]byte(lines[1]), &message); err != nil || len(message.Candidates) != 5 {
		t.Fatalf("%s: %v", lines[1], err)
	}
	for i, a := range s.Candidates(5, nil) {
		if c := message.Candidates[i]; c.ID != ownName(a.Before.ID) || c.Free != a.Before.Free || c.After.Free != a.After.Free || c.After.State != message.Destination {
			t.Errorf("candidate %d is %+v, want %+v", i, c, a)
		}
	}
	if _, lines := firstMessages(t, instance.WithTrucks(nil), 5); !strings.Contains(lines[1], `"candidates":[]`) {
		t.Errorf("with no trucks: %s", lines[1])
	}
}

func TestMessagesShowTheLegalClocks(t *testing.T) {
	instance := dispatched(t, engine.Options{Dispatch: engine.FreeDispatch, HOS: engine.FMCSA})
	s, lines := firstMessages(t, instance, 1)
	if !strings.Contains(lines[0], `"hos":"fmcsa"`) || !strings.Contains(lines[0], `"drive_since_break_hours":0,"duty_since_restart_hours":0}`) {
		t.Errorf("a rested fleet starts with %s", lines[0])
	}
	worked := engine.Truck{Market: s.Tender.Origin, Drive: 3, Duty: 4, SinceBreak: 2, Week: 20}
	s, lines = firstMessages(t, instance.WithTrucks([]engine.Truck{worked}), 1)
	var message tenderMessage
	if err := json.Unmarshal([]byte(lines[1]), &message); err != nil || len(message.Candidates) != 1 {
		t.Fatalf("%s: %v", lines[1], err)
	}
	c, after := message.Candidates[0], s.Candidates(1, nil)[0].After
	if *c.SinceBreak != 2 || *c.Week != 20 || *c.After.Week != after.Week || after.Week == 20 {
		t.Errorf("got %s, want the truck to become %+v", lines[1], after)
	}
}

func TestAProgramMayNameAnyTruck(t *testing.T) {
	instance := dispatched(t, engine.Options{Dispatch: engine.FreeDispatch}).WithTruckNames(ownName)
	for answer, decision := range map[string]engine.Decision{
		`{"accept":true,"truck_id":"unit H"}`:  engine.Decision{Accept: true}.WithTruck(7),
		`{"accept":true,"truck_id":null}`:      {Accept: true},
		`{"accept":false,"truck_id":"unit H"}`: {},
	} {
		want, _ := enginetest.Play(t, instance, engine.PolicyFunc(func(*engine.State) (engine.Decision, error) { return decision, nil }))
		got, err := play(t.Context(), t, instance, answering(answer), 0, io.Discard)
		if err != nil || got.Profit != want.Profit || got.Accepted != want.Accepted || got.NoTruck != want.NoTruck {
			t.Errorf("%s: got %+v, %v; want %+v", answer, got, err, want)
		}
	}
}

func TestBadTrucksAreRefused(t *testing.T) {
	free := dispatched(t, engine.Options{Dispatch: engine.FreeDispatch})
	for _, c := range []struct {
		instance     engine.Instance
		answer, want string
		badInput     bool
	}{
		{dispatched(t, engine.Options{}), `"truck_id":"T0007"`, "use --dispatch free", true},
		{free, `"truck_id":"T7"`, "`T7`, which the fleet does not have", true},
		{free.WithTruckNames(ownName), `"truck_id":"T0007"`, "which the fleet does not have", true},
		{free.WithTruckNames(func(int32) string { return "twin" }), `"truck_id":null`, `two trucks of the fleet are named "twin"`, true},
		{free, `"truck_id":7`, "expected truck_id to be text", false},
		{free, `"break_even_price":"high"`, "expected break_even_price to be a number", false},
	} {
		_, err := play(t.Context(), t, c.instance, answering(`{"accept":true,`+c.answer+`}`), 0, io.Discard)
		if err == nil || !strings.Contains(err.Error(), c.want) || fault.IsInput(err) != c.badInput {
			t.Errorf("%s: got %v, want %q", c.answer, err, c.want)
		}
	}
}
