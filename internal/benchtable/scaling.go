package benchtable

import (
	"math"

	"freightbid/bench"
	"freightbid/internal/table"
	"freightbid/internal/termtable"
)

func perTender(r *bench.Scaling) float64 {
	if r.Result.Seen == 0 {
		return math.NaN()
	}
	return float64(r.Elapsed) / float64(r.Result.Seen)
}

func perTruck(r *bench.Scaling) float64 { return float64(r.Result.Profit) / float64(r.Trucks) }

// Scaling is the main table of fbb scale.
func Scaling() table.Schema[bench.Scaling] {
	type row = bench.Scaling
	return table.Schema[row]{
		Name: "scaling",
		Doc:  "One policy's episode with one fleet size, on one thread.",
		Columns: []table.Column[row]{
			table.Int("trucks", "trucks", "the size of the fleet", func(r *row) int { return r.Trucks }),
			table.Text("policy", "", "the policy's name", func(r *row) string { return r.Policy }),
			table.Int("tenders", "tenders", "tenders offered", func(r *row) int { return r.Result.Seen }),
			table.Float("ns_per_tender", "nanoseconds", "the episode's time, training apart, over its tenders", perTender),
			table.Float("profit_per_truck", "dollars", "the episode's profit over the fleet's size", perTruck),
			table.OptionalInt("peak_rss_bytes", "bytes", "the process's peak resident memory so far; fleets are played from small to large",
				func(r *row) (int64, bool) { return r.PeakRSS, r.PeakRSS > 0 }),
			table.Int("accepted", "tenders", "tenders served", func(r *row) int { return r.Result.Accepted }),
			table.Float("elapsed_seconds", "seconds", "the episode's time, training apart", func(r *row) float64 { return r.Elapsed.Seconds() }),
		},
	}
}

// TeacherSample is the table of the teacher's latency by fleet size.
func TeacherSample() table.Schema[bench.Latency] {
	schema := Latency()
	schema.Name, schema.Doc = "scaling_teacher_latency", "The teacher's time per decision with one fleet size, on a sample of decisions."
	return schema
}

// ScalingText lays out the results of fbb scale.
func ScalingText(rows []bench.Scaling, teacher []bench.Latency) string {
	var lines [][]string
	for _, r := range rows {
		lines = append(lines, []string{
			termtable.Count(r.Trucks), r.Policy, termtable.Count(r.Result.Seen), termtable.Duration(perTender(&r)),
			termtable.Duration(float64(r.Elapsed)), termtable.Dollars(perTruck(&r)), termtable.Count(r.PeakRSS / 1e6),
		})
	}
	header := []string{"Trucks", "Policy", "Tenders", "Per tender", "Episode", "Profit per truck", "Peak MB"}
	return machine() + "\n" + termtable.Text(header, lines) + "\n" + latencyTable(teacher)
}

// Schemas describes the tables of both commands.
func Schemas() []table.Description {
	return []table.Description{Latency().Describe(), Phases().Describe(), Scaling().Describe(), TeacherSample().Describe()}
}
