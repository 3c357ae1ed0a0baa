package vecenv

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/testing/enginetest"
	"freightbid/soa"
)

func freeOptions(t testing.TB, candidates, limit int) Options {
	scenario := enginetest.Scenario("tight")
	scenario.TruckDayCost = 100
	model := enginetest.Model(t, enginetest.Small(t), scenario, engine.Options{Dispatch: engine.FreeDispatch})
	return Options{Model: model, Episodes: 1, Candidates: candidates, Instance: func(seed uint64) (engine.Instance, error) {
		return model.Instance(seed).WithLimit(limit), nil
	}}
}

func TestActionsNameCandidates(t *testing.T) {
	const seed, limit, candidates = 7, 400, 4
	options := freeOptions(t, candidates, limit)
	instance, _ := options.Instance(seed)
	commands, empty := []int64{seed}, 0
	var lists [][]soa.Assignment
	want, events := enginetest.Play(t, instance, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		list, pick := s.Candidates(candidates, nil), s.Index()%candidates
		lists, commands = append(lists, list), append(commands, commandAccept-int64(pick))
		if pick < len(list) {
			return engine.Decision{Accept: true}.WithTruck(list[pick].Before.ID), nil
		}
		empty++
		return engine.Decision{}, nil
	}))
	h, responses := serve(t, options, commands...)
	size, penalty, total := 18+4*len(h.Features), options.Model.Scenario().Penalty, 0.0
	first := slices.IndexFunc(h.Features, func(f observation.Feature) bool { return f.Name == "candidate_1_feasible" })
	for i, event := range events {
		shown := make([]float32, 0, candidates*7)
		for _, a := range lists[i] {
			for _, x := range []engine.Hours{1, a.Before.Free, a.Before.Drive, a.Before.Duty, a.After.Free, a.After.Drive, a.After.Duty} {
				shown = append(shown, float32(x))
			}
		}
		data, _ := binary.Append(nil, binary.LittleEndian, shown[:cap(shown)])
		if seen := responses[i*size:][16+4*first : size-2]; !bytes.Equal(seen, data) {
			t.Fatalf("tender %d: the candidates are % x, want % x", i, seen, data)
		}
		reward := float(responses[(i+1)*size:])
		if total += reward; event.Outcome != soa.Served && i < limit-1 && reward != -float64(penalty) {
			t.Fatalf("tender %d: an empty place earned %v", i, reward)
		}
	}
	profit, wanted := float(responses[limit*size+8:]), float64(want.Profit)-float64(empty)*float64(penalty)
	if math.Abs(profit-wanted) > 1e-6 || math.Abs(total-profit) > 1e-6 || empty == 0 || want.Accepted == 0 || h.Candidates != candidates {
		t.Errorf("profit %v and summed rewards %v, want %v, with %d empty places", profit, total, wanted, empty)
	}

	err := Serve(bytes.NewReader(requests(seed, commandAccept-candidates)), new(bytes.Buffer), options)
	if err == nil || !strings.Contains(err.Error(), "-2 to -5 to accept") {
		t.Errorf("a candidate past the last gave %v", err)
	}
}

func TestTheLegalClocksAreShownWithoutFreeDispatch(t *testing.T) {
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{HOS: engine.FMCSA})
	instance := model.Instance(7).WithLimit(600)
	commands := []int64{7}
	var trucks []soa.Assignment
	want, _ := enginetest.Play(t, instance, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		var truck soa.Assignment
		if a, ok := s.Probe(); ok {
			truck = a
		}
		trucks, commands = append(trucks, truck), append(commands, commandAccept)
		return engine.Decision{Accept: true}, nil
	}))
	h, responses := serve(t, Options{Model: model, Episodes: 1, Instance: func(uint64) (engine.Instance, error) { return instance, nil }}, commands...)
	size := 18 + 4*len(h.Features)
	for i, a := range trucks {
		for name, value := range map[string]engine.Hours{
			"duty_used_hours": a.Before.Duty, "drive_since_break_hours": a.Before.SinceBreak, "duty_since_restart_hours": a.Before.Week,
			"available_time_after": a.After.Free, "duty_since_restart_hours_after": a.After.Week,
		} {
			at := slices.IndexFunc(h.Features, func(f observation.Feature) bool { return f.Name == "candidate_1_"+name })
			if got := math.Float32frombits(binary.LittleEndian.Uint32(responses[i*size+16+4*at:])); got != float32(value) {
				t.Fatalf("tender %d: %s is %v, want %v", i, name, got, value)
			}
		}
	}
	worked := slices.ContainsFunc(trucks, func(a soa.Assignment) bool { return a.Before.Week > 0 })
	if profit := float(responses[len(trucks)*size+8:]); profit != float64(want.Profit) || h.HOS != "fmcsa" || h.Candidates != 0 || !worked {
		t.Errorf("profit %v, want %v; hos %q, %d candidates", profit, want.Profit, h.HOS, h.Candidates)
	}
}

func TestHoldingChangesNothing(t *testing.T) {
	options := freeOptions(t, 2, 10)
	h, plain := serve(t, options, 1, commandAccept, commandAccept)
	_, held := serve(t, options, commandHold, 1, commandAccept, commandHold, commandAccept)
	size := 18 + 4*len(h.Features)
	step := func(responses []byte, i int) []byte { return responses[i*size:][:size] }
	if !bytes.Equal(step(held, 4), step(plain, 2)) {
		t.Error("the step after a hold differs")
	}
	if hold := step(held, 3); float(hold) != 0 || !bytes.Equal(hold[8:size-2], step(plain, 1)[8:size-2]) {
		t.Errorf("a hold answered % x", hold)
	}
}
