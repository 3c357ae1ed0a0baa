package importer

import (
	"freightbid/engine"
	"freightbid/internal/numeric/stats"
)

// fitWaves returns the mean rate of tenders, and its factor in each hour of the
// week, or of the day if the part is shorter than a week. The part begins at hour
// start of the week.
func fitWaves(p *part, start int) (loadsPerHour float64, waves *engine.Waves) {
	period := week
	if p.hours < week {
		period = day
	}
	// For each hour of the period: its tenders, and how often the part passes it.
	tenders, visits := make([]float64, period), make([]float64, period)
	for i := range p.loads {
		tenders[(start+min(int(p.hourOf(p.loads[i].hour)), p.hours-1))%period]++
	}
	for hour := range p.hours {
		visits[(start+hour)%period]++
	}
	rates := smoothRates(tenders, visits)

	mean := stats.Mean(rates)
	waves = &engine.Waves{Period: engine.Hours(period), DefaultArrival: 0, DefaultPrice: 1}
	for hour, rate := range rates {
		if rate > 0 {
			waves.Segments = append(waves.Segments, engine.Segment{
				Start: engine.Hours(hour), End: engine.Hours(hour + 1), Arrival: significant(rate / mean), Price: 1,
			})
		}
	}
	return significant(mean), waves
}

// smoothRates estimates each hour's rate. One hour of the week has few tenders in
// a small log, so the estimate starts from the rate of its hour of the day times
// that of its day, and moves to its own count as that grows. The rates then give
// the part's total.
func smoothRates(tenders, visits []float64) []float64 {
	const priorTenders = 10 // that the starting point counts for
	var hourTenders, hourVisits [day]float64
	var dayTenders, dayVisits [week / day]float64
	for i := range tenders {
		hourTenders[i%day], hourVisits[i%day] = hourTenders[i%day]+tenders[i], hourVisits[i%day]+visits[i]
		dayTenders[i/day], dayVisits[i/day] = dayTenders[i/day]+tenders[i], dayVisits[i/day]+visits[i]
	}
	total := stats.Sum(tenders)
	overall := total / stats.Sum(visits)
	rates, expected := make([]float64, len(tenders)), 0.0
	for i := range rates {
		prior := hourTenders[i%day] / max(hourVisits[i%day], 1) * dayTenders[i/day] / max(dayVisits[i/day], 1) / overall
		rates[i] = prior * (tenders[i] + priorTenders) / (float64(prior*visits[i]) + priorTenders)
		expected += float64(rates[i] * visits[i])
	}
	for i := range rates {
		rates[i] *= total / expected
	}
	return rates
}
