package marginal

import (
	"math"

	"freightbid/engine"
)

// Limits on what is simulated for training, which bound its time.
const (
	maxHours   = 336
	maxTenders = 4000 // in an episode
	maxTrucks  = 2000
	// warmUp is the hours in which a fleet loses the marks of its common start.
	warmUp = 24
)

// practice is a model to train on. It is native, and may be shorter and smaller than
// the one that it stands for.
type practice struct {
	model   *engine.Model
	size    float64 // its fleet, as a multiple of the scenario's at scale 1
	tenders float64 // expected in an episode
}

// newPractice returns the largest practice for a model that keeps within the limits
// and a number of tenders.
func newPractice(model *engine.Model, mostTenders float64) (*practice, error) {
	scenario, options := model.Scenario(), model.Options()
	scenario.WarmUp, scenario.CoolDown = 0, 0 // they bear only on rates, and may not fit a shorter horizon
	if excess, cycle := scenario.HorizonHours-maxHours, cycle(scenario.Waves); excess > 0 {
		scenario.HorizonHours -= (excess + cycle - 1) / cycle * cycle
	}
	var tenders float64
	for hour := range scenario.HorizonHours {
		tenders += float64(scenario.LoadsPerHour * model.ArrivalFactor(engine.Hours(hour)))
	}
	size := min(options.Scale, mostTenders/max(tenders, 1), maxTrucks/float64(max(scenario.FleetSize, 1)))

	options.Mode, options.Scale = engine.Native, max(size, min(options.Scale, 1))
	if shrink := size / options.Scale; shrink < 1 {
		scenario.LoadsPerHour *= shrink
		scenario.FleetSize = int(math.Ceil(float64(scenario.FleetSize) * shrink))
	}
	small, err := engine.NewModel(model.Network(), scenario, options)
	return &practice{small, size, tenders * size}, err
}

// cycle is the fewest whole hours after which the waves repeat, or a week if that
// is more.
func cycle(waves *engine.Waves) int {
	const week = 168
	if waves == nil {
		return 1
	}
	for hours := 1; hours < week; hours++ {
		if math.Mod(float64(hours), float64(waves.Period)) == 0 {
			return hours
		}
	}
	return week
}
