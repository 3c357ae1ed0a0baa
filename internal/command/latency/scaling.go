package latency

import (
	"math"

	"freightbid/bench"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

func perTender(r *bench.Scaling) float64 {
	if r.Result.Seen == 0 {
		return math.NaN()
	}
	return float64(r.Elapsed) / float64(r.Result.Seen)
}

func perTruck(r *bench.Scaling) float64 { return float64(r.Result.Profit) / float64(r.Trucks) }

// Scaling is the main table of fbb scale.
func Scaling() writetable.Schema[bench.Scaling] {
	type row = bench.Scaling
	return writetable.Schema[row]{
		Name: "scaling",
		Doc:  "One policy's episode with one fleet size, on one thread.",
		Columns: []writetable.Column[row]{
			writetable.Int("trucks", "trucks", "the size of the fleet", func(r *row) int { return r.Trucks }),
			writetable.Text("policy", "", "the policy's name", func(r *row) string { return r.Policy }),
			writetable.Int("tenders", "tenders", "tenders offered", func(r *row) int { return r.Result.Seen }),
			writetable.Float("ns_per_tender", "nanoseconds", "the episode's time, training apart, over its tenders", perTender),
			writetable.Float("profit_per_truck", "dollars", "the episode's profit over the fleet's size", perTruck),
			writetable.OptionalInt("peak_rss_bytes", "bytes", "the process's peak resident memory so far; fleets are played from small to large",
				func(r *row) (int64, bool) { return r.PeakRSS, r.PeakRSS > 0 }),
			writetable.Int("accepted", "tenders", "tenders served", func(r *row) int { return r.Result.Accepted }),
			writetable.Float("elapsed_seconds", "seconds", "the episode's time, training apart", func(r *row) float64 { return r.Elapsed.Seconds() }),
		},
	}
}

// TeacherSample is the table of the teacher's latency by fleet size.
func TeacherSample() writetable.Schema[bench.Latency] {
	schema := Latency()
	schema.Name, schema.Doc = "scaling_teacher_latency", "The teacher's time per decision with one fleet size, on a sample of decisions."
	return schema
}

// ScalingText lays out the results of fbb scale.
func ScalingText(rows []bench.Scaling, teacher []bench.Latency) string {
	var lines [][]string
	for _, r := range rows {
		lines = append(lines, []string{
			printtable.Count(r.Trucks), r.Policy, printtable.Count(r.Result.Seen), printtable.Duration(perTender(&r)),
			printtable.Duration(float64(r.Elapsed)), printtable.Dollars(perTruck(&r)), printtable.Count(r.PeakRSS / 1e6),
		})
	}
	header := []string{"Trucks", "Policy", "Tenders", "Per tender", "Episode", "Profit per truck", "Peak MB"}
	return machine() + "\n" + printtable.Text(header, lines) + "\n" + latencyTable(teacher)
}

// Schemas describes the tables of both commands.
func Schemas() []writetable.Description {
	return []writetable.Description{Latency().Describe(), Phases().Describe(), Scaling().Describe(), TeacherSample().Describe()}
}
