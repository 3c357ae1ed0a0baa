// Package offline gives the engine's planner to those who plan outside an episode.
package offline

import (
	"freightbid/engine"
	"freightbid/internal/road"
)

// Config returns what the planner keeps to in a model of the road.
func Config(model *engine.Model) road.Config {
	atlas, r := new(road.Atlas), model.Scenario().Road
	for m := range model.Network().Markets() {
		place, _ := model.Network().Place(engine.Market(m))
		atlas.Add(place.Latitude, place.Longitude, float64(place.LocalMiles))
	}
	return road.Config{Atlas: atlas, Rules: model.Rules(), Kernel: model.Options().Kernel, Reach: float64(r.Reach), Effort: r.Effort}
}
