package audit

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"freightbid/soa"
)

var (
	caseCount = flag.Int("cases", 150, "jobs of each family to search")
	firstSeed = flag.Uint64("first-seed", 40000001, "the seed of the first job")
	showLater = flag.Float64("show", 0, "print the jobs that the rule misses, or finishes at least this many hours later")
)

func TestTheSearchFindsWhatWasWorkedByHand(t *testing.T) {
	open := [2]float64{0, 200}
	for _, c := range []struct {
		past Past
		job  Job
		want float64 // 0 if no schedule is legal
	}{
		{Past{}, Job{0, 1, 1, 10, 1, open, open}, 13.5},                                 // one break
		{Past{}, Job{0, 1, 1, 12, 1, open, open}, 25},                                   // one rest, which serves as the break
		{Past{SinceRestart: 67}, Job{0, 1, 1, 2, 1, open, open}, 39},                    // a restart
		{Past{Driven: 11, SinceOnDuty: 12}, Job{6, 1, 1, 2, 1, open, open}, 15},         // the rest began before the offer
		{Past{SinceOnDuty: 14}, Job{0, 1, 1, 2, 1, [2]float64{0, 10.5}, open}, 0},       // it cannot arrive before hour 11
		{Past{}, Job{0, 1, 1, 7, 1, [2]float64{12, 12}, [2]float64{20, 20}}, 21},        // leaving at once would close the window
		{Past{SinceOnDuty: 14}, Job{0, 0, 1, 2, 1, [2]float64{0, 0}, open}, 1 + 10 + 3}, // loading is legal
	} {
		got := 0.0
		if log := EarliestFinish(c.past, c.job); log != nil {
			got = log[len(log)-1].End
		}
		if got != c.want {
			t.Errorf("%+v, %+v: finishes at %v, want %v", c.past, c.job, got, c.want)
		}
	}
}

// A family is a kind of driver and job, by the most hours of each thing drawn.
type family struct {
	name                             string
	shift, sinceBreak                float64
	week                             [2]float64 // the least and the most
	deadhead, dock, linehaul, window float64
	leastEarliest                    float64 // the percentage of jobs on which the rule must equal the search, with room for a small sample
}

func families() []family {
	return []family{
		{"Rested", 0, 0, [2]float64{0, 40}, 3, 3, 22, 12, 100},
		{"In mid-shift", 14, 0, [2]float64{0, 40}, 3, 3, 22, 12, 100},
		{"Late in the week", 14, 0, [2]float64{50, 70}, 3, 3, 22, 12, 100},
		{"Late in the week, long notice", 14, 0, [2]float64{50, 70}, 3, 3, 22, 36, 98},
		{"Long hauls", 14, 0, [2]float64{0, 70}, 3, 3, 55, 12, 100},
		{"Long deadheads and docks", 14, 8, [2]float64{0, 70}, 12, 8, 22, 36, 80},
	}
}

// draw is uniform on half hours.
func (f family) draw(seed uint64) (past Past, job Job) {
	random := rand.New(rand.NewPCG(seed, 0))
	between := func(least, most float64) float64 { return least + float64(random.IntN(slots(most-least)+1))/2 }
	past.SinceOnDuty = between(0, f.shift)
	past.Driven = between(0, min(past.SinceOnDuty, 11))
	past.SinceBreak = between(0, min(past.Driven, f.sinceBreak))
	past.SinceRestart = between(max(f.week[0], past.SinceOnDuty), f.week[1])
	job = Job{Offered: max(0, between(-6, 12)), Deadhead: between(0, f.deadhead), Loading: between(1, f.dock), Linehaul: between(0.5, f.linehaul), Unloading: between(1, f.dock)}
	job.Pickup[0] = job.Offered + between(0, f.window)
	job.Pickup[1] = job.Pickup[0] + between(0, f.window)
	job.Delivery[0] = job.Pickup[0] + job.Loading + job.Linehaul + between(0, 12)
	job.Delivery[1] = job.Delivery[0] + between(0, job.Linehaul+36)
	return past, job
}

// byTheRule returns the rule's log, or nil if it misses a window.
func byTheRule(past Past, job Job) (log []Entry) {
	type h = soa.Hours
	truck := soa.Truck{Drive: h(past.Driven), Duty: h(past.SinceOnDuty), SinceBreak: h(past.SinceBreak), Week: h(past.SinceRestart)}
	_, stretches := soa.Rules{FMCSA: true}.Stretches(truck, &soa.Job{
		Hour: h(job.Offered), Deadhead: h(job.Deadhead), Loading: h(job.Loading), Linehaul: h(job.Linehaul), Unloading: h(job.Unloading),
		PickupEarliest: h(job.Pickup[0]), PickupLatest: h(job.Pickup[1]), DeliveryEarliest: h(job.Delivery[0]), DeliveryLatest: h(job.Delivery[1]),
	}, nil)
	for _, s := range stretches {
		log = append(log, Entry{statusOf(s.Activity.String()), float64(s.Start), float64(s.End)})
	}
	return log
}

// With -v this prints the table of docs/timeline.md.
func TestTheRuleAgainstAllLegalSchedules(t *testing.T) {
	for _, f := range families() {
		var possible, missed int
		var delays []float64
		for seed := *firstSeed; seed < *firstSeed+uint64(*caseCount); seed++ {
			past, job := f.draw(seed)
			best, ours := EarliestFinish(past, job), byTheRule(past, job)
			var findings Findings
			findings.CheckHours("the search", past, best)
			findings.CheckHours("the rule", past, ours)
			if len(findings.Breaches) > 0 || ours != nil && (best == nil || ours[len(ours)-1].End < best[len(best)-1].End) {
				t.Fatalf("seed %d, %+v, %+v: %v\nthe rule:   %v\nthe search: %v", seed, past, job, findings.Breaches, ours, best)
			}
			if best == nil {
				continue
			}
			delay := *showLater
			if possible++; ours == nil {
				missed++
			} else if delay = ours[len(ours)-1].End - best[len(best)-1].End; delay > 0 {
				delays = append(delays, delay)
			}
			if *showLater > 0 && delay >= *showLater {
				t.Logf("%+v, %+v\nthe rule:   %v\nthe search: %v", past, job, ours, best)
			}
		}
		percent := func(n int) float64 { return 100 * float64(n) / float64(possible) }
		median, most := 0.0, 0.0
		if slices.Sort(delays); len(delays) > 0 {
			median, most = delays[len(delays)/2], delays[len(delays)-1]
		}
		earliest := percent(possible - missed - len(delays))
		t.Logf("| %s | %d | %.2f%% | %.2f%% | %v h | %v h | %.2f%% |", f.name, possible, earliest, percent(len(delays)), median, most, percent(missed))
		if !(earliest >= f.leastEarliest) {
			t.Errorf("%s: the rule is earliest in %.1f%% of the jobs, want %v%%", f.name, earliest, f.leastEarliest)
		}
	}
}
