package enginetest

import (
	"sync"
	"testing"

	"freightbid/engine"
)

var areas = sync.OnceValues(func() (*engine.Network, error) { return engine.NewAreaNetwork("areas", nil) })

// Road returns a model like otr, with a number of trucks and of days.
func Road(t testing.TB, trucks, days int, options engine.Options, change func(*engine.Scenario)) *engine.Model {
	t.Helper()
	s := engine.Scenario{
		Key: "road", Name: "road", HorizonHours: 24 * days, LoadsPerHour: float64(trucks) / 24, FleetSize: trucks, CostPerMile: 1.55,
		ValueScale: 150, Penalty: 10, Arrivals: engine.PoissonArrivals, Start: engine.StaggeredStart, Road: engine.DefaultRoad(),
	}
	if change != nil {
		change(&s)
	}
	return Model(t, must(areas())(t), s, options)
}
