package config

import (
	"freightbid/engine"
	"freightbid/internal/fault"
)

// The values of a scenario's "model".
const marketsModel, roadModelName = "markets", "road"

// Setting is a key of a scenario file, with its value.
type Setting struct {
	Key   string
	Value any
}

// RoadSettings lists the keys that only a scenario of the road model has, or none for nil.
func RoadSettings(r *engine.Road) []Setting {
	if r == nil {
		return nil
	}
	return []Setting{
		{"model", roadModelName}, {"max_deadhead_miles", r.Reach}, {"replan_effort", r.Effort},
		{"price_per_load", r.PricePerLoad}, {"price_per_mile", r.PricePerMile}, {"price_sigma", r.PriceSigma}, {"mean_lead_hours", r.MeanLead},
	}
}

func roadKeys() (keys []string) {
	for _, setting := range RoadSettings(engine.DefaultRoad())[1:] {
		keys = append(keys, setting.Key)
	}
	return keys
}

// readRoad returns nil for the benchmark's markets. The scenario checks the values.
func readRoad(n *node) *engine.Road {
	switch model := n.optionalText("model"); model {
	case roadModelName:
	case marketsModel, "":
		for _, key := range roadKeys() {
			if child := n.optional(key); child != nil {
				child.fail(`the key is the road model's; add "model": "road"`)
			}
		}
		return nil
	default:
		n.optional("model").fail("%w", fault.Unknown("model", model, []string{marketsModel, roadModelName}))
	}
	r := engine.DefaultRoad()
	readAmount(n, "max_deadhead_miles", &r.Reach)
	readAmount(n, "price_per_load", &r.PricePerLoad)
	readAmount(n, "price_per_mile", &r.PricePerMile)
	readAmount(n, "price_sigma", &r.PriceSigma)
	readAmount(n, "mean_lead_hours", &r.MeanLead)
	if effort := n.optional("replan_effort"); effort != nil {
		r.Effort = effort.whole(0, maxCount)
	}
	return r
}

func readAmount[F ~float64](n *node, key string, into *F) {
	if child := n.optional(key); child != nil {
		*into = F(child.number(0, engine.MaxDollars))
	}
}
