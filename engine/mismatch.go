package engine

import "math"

// RateMismatch is an hour whose rate the Gaussian count misses by more than 2%.
// Reference mode draws that count all the same, and native mode a Poisson count.
type RateMismatch struct {
	Hour             int
	Stated, Gaussian float64 // mean tenders in that hour, after scaling
}

// StreamMismatch returns the first such hour of the scenario's streams at a scale.
func (s *Scenario) StreamMismatch(scale float64) (RateMismatch, bool) {
	return s.firstMismatch(0, s.HorizonHours, s.streamDemand(), scale)
}

// FutureMismatch returns the first such hour before end in the futures that
// [State.Future] draws at a rate.
func (s *Scenario) FutureMismatch(scale, rate float64, end int) (RateMismatch, bool) {
	return s.firstMismatch(1, end, s.futureDemand(rate), scale)
}

func (s *Scenario) firstMismatch(start, end int, d demand, scale float64) (RateMismatch, bool) {
	if s.Arrivals != GaussianArrivals {
		return RateMismatch{}, false
	}
	waves := s.Waves
	if waves == nil {
		waves = &Waves{Period: 1, DefaultArrival: 1}
	}
	if period := float64(waves.Period); period == math.Trunc(period) {
		end = min(end, start+int(period))
	}
	deviation := d.deviation * math.Sqrt(scale)
	kept := map[float64]bool{} // by mean
	for hour := start; hour < end; hour++ {
		mean := d.mean(s.LoadsPerHour, waves.arrivalAt(Hours(hour)), scale)
		if !kept[mean] && !keepsRate(mean, deviation) {
			return RateMismatch{hour, mean, gaussianMean(mean, deviation)}, true
		}
		kept[mean] = true
	}
	return RateMismatch{}, false
}

// arrivalAt is [Model.ArrivalFactor] for waves that are not compiled.
func (w *Waves) arrivalAt(hour Hours) float64 {
	at := Hours(math.Mod(float64(hour), float64(w.Period)))
	for i := range w.Segments {
		if s := &w.Segments[i]; s.Start <= at && at < s.End {
			return max(0, s.Arrival)
		}
	}
	return max(0, w.DefaultArrival)
}
