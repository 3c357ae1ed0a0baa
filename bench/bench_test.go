package bench

import (
	"fmt"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/rollout"
	"freightbid/soa"
)

// tight returns the tight scenario on the real tables, with a fleet of the given size.
func tight(b *testing.B, trucks int, options engine.Options) *engine.Model {
	scenario := enginetest.Scenario("tight")
	options.Scale = float64(trucks) / float64(scenario.FleetSize)
	return enginetest.Model(b, enginetest.Published(b), scenario, options)
}

// decide plays b.N decisions, of as many episodes as that takes. Each has a seed
// of its own, so the branch predictor cannot learn one by heart.
func decide(b *testing.B, model *engine.Model, policy engine.Policy) {
	b.ReportAllocs()
	b.ResetTimer()
	for done, seed := 0, uint64(1); done < b.N; seed++ {
		result, err := model.Instance(seed).WithLimit(b.N-done).Play(b.Context(), policy, nil)
		if err != nil {
			b.Fatal(err)
		}
		done += result.Seen
	}
}

// BenchmarkTeacher is the mean time per decision, early rejects included.
func BenchmarkTeacher(b *testing.B) {
	run := func(name string, options engine.Options) {
		b.Run(name, func(b *testing.B) {
			teacher, err := rollout.NewTeacher(rollout.Config{})
			if err != nil {
				b.Fatal(err)
			}
			decide(b, tight(b, 70, options), teacher)
		})
	}
	for _, kernel := range soa.Kernels() {
		run("kernel="+kernel.String(), engine.Options{Kernel: kernel})
	}
	for _, kernel := range soa.Kernels() {
		run("hos=fmcsa/kernel="+kernel.String(), engine.Options{Kernel: kernel, HOS: engine.FMCSA})
	}
	run("no-time-windows", engine.Options{Ablations: engine.Ablations{NoTimeWindows: true}})
	run("mode=reference", engine.Options{Mode: engine.Reference})
}

func acceptAllFeasible(s *engine.State) (engine.Decision, error) {
	return engine.Decision{Accept: s.Feasible()}, nil
}

// episodes plays whole episodes, and reports the time per tender.
func episodes(b *testing.B, model *engine.Model) {
	tenders, seed := 0, uint64(0)
	for b.Loop() {
		seed++
		result, err := model.Instance(seed).Play(b.Context(), engine.PolicyFunc(acceptAllFeasible), nil)
		if err != nil {
			b.Fatal(err)
		}
		tenders += result.Seen
	}
	b.ReportMetric(float64(b.Elapsed())/float64(tenders), "ns/tender")
}

func BenchmarkFleetSize(b *testing.B) {
	for _, trucks := range []int{70, 1000, 10_000, 100_000} {
		b.Run(fmt.Sprint("trucks=", trucks), func(b *testing.B) { episodes(b, tight(b, trucks, engine.Options{})) })
		b.Run(fmt.Sprint("hos=fmcsa/trucks=", trucks), func(b *testing.B) { episodes(b, tight(b, trucks, engine.Options{HOS: engine.FMCSA})) })
	}
}

func BenchmarkHorizon(b *testing.B) {
	for _, hours := range []int{72, 720} {
		b.Run(fmt.Sprint("hours=", hours), func(b *testing.B) {
			model := tight(b, 1000, engine.Options{})
			scenario := model.Scenario()
			scenario.HorizonHours = hours
			episodes(b, enginetest.Model(b, model.Network(), scenario, model.Options()))
		})
	}
}

// midEpisode returns the fleet at hour 36 under accept_all_feasible, and some of
// the jobs that follow which it can serve.
func midEpisode(b *testing.B, model *engine.Model) (*soa.Fleet, []soa.Job) {
	instance := model.Instance(1)
	fleet, err := model.NewFleet(instance.Trucks())
	if err != nil {
		b.Fatal(err)
	}
	var jobs []soa.Job
	var a soa.Assignment
	for stream, t := instance.Tenders(), new(engine.Tender); stream.Next(t) && len(jobs) < 1000; {
		switch {
		case !fleet.Best(&t.Job, &a):
		case t.Hour < 36:
			fleet.Apply(&a)
		default:
			jobs = append(jobs, t.Job)
		}
	}
	return fleet, jobs
}

// BenchmarkBranchAndServe copies a fleet and serves one load in the copy.
func BenchmarkBranchAndServe(b *testing.B) {
	for _, trucks := range []int{1000, 100_000} {
		fleet, jobs := midEpisode(b, tight(b, trucks, engine.Options{}))
		run := func(name string, branch func() *soa.Fleet) {
			b.Run(fmt.Sprintf("copy=%s/trucks=%d", name, trucks), func(b *testing.B) {
				b.ReportAllocs()
				var a soa.Assignment
				for i := 0; b.Loop(); i++ {
					copied := branch()
					if !copied.Best(&jobs[i%len(jobs)], &a) {
						b.Fatal("the copy cannot serve a job that its parent can")
					}
					copied.Apply(&a)
				}
			})
		}
		borrowed := new(soa.Fleet)
		run("borrow", func() *soa.Fleet { borrowed.Borrow(fleet); return borrowed })
		run("snapshot", fleet.Snapshot)
	}
}
