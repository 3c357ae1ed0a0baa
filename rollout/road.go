package rollout

import (
	"math"

	"freightbid/engine"
)

// roadTenders is about how many tenders a future has in the road model, whatever the fleet.
const roadTenders = 40

func (t *Teacher) scoreOnRoad(s *engine.State) engine.Dollars {
	if !s.Feasible() {
		return engine.Dollars(math.Inf(-1))
	}
	c, gain := t.config.For(s.Model()), engine.Dollars(0)
	for replication := range c.Replications {
		rejecting, serving := t.road.Values(s, replication, c.Hours, c.Rate, roadTenders)
		gain += serving - rejecting
	}
	return s.Profit() + gain/engine.Dollars(c.Replications)
}
