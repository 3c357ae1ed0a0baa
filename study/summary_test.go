package study

import (
	"math"
	"testing"

	"freightbid/engine"
	"freightbid/policy"
)

func cellEarning(mode engine.Mode, teacher, mine engine.Dollars) *Cell {
	cell := &Cell{Runs: []Run{
		{Entry: Entry{Policy: policy.RolloutTeacher}, Result: engine.Result{Profit: teacher}},
		{Entry: Entry{Policy: "mine"}, Result: engine.Result{Profit: mine}},
	}}
	cell.setRetention(mode)
	return cell
}

func TestRetentionIsAMeanOfTheRatiosThatExist(t *testing.T) {
	var summarizer Summarizer
	for _, profits := range [][2]engine.Dollars{{0, 20}, {100, 50}, {1000, 1100}} {
		summarizer.Add(cellEarning(engine.Native, profits[0], profits[1]))
	}
	s := summarizer.Summaries()[0]
	if s.Policy != "mine" || s.Runs != 3 || s.Profit != 390 || s.Retention != 0.8 || s.MinRetention != 0.5 || s.MaxRetention != 1.1 {
		t.Errorf("%+v", s)
	}
}

func TestOnlyReferenceModeRoundsStudentsT(t *testing.T) {
	for mode, want := range map[engine.Mode]float64{engine.Native: 2.093024, engine.Reference: 1.96} {
		summarizer := Summarizer{Mode: mode}
		for i := range 20 {
			summarizer.Add(cellEarning(mode, 100, engine.Dollars(i)))
		}
		s := summarizer.Summaries()[0]
		if got := float64(s.ProfitHalfWidth/s.ProfitStdDev) * math.Sqrt(20); math.Abs(got-want) > 1e-6 {
			t.Errorf("%v: t is %v, want %v", mode, got, want)
		}
	}
}
