package observation

import (
	"freightbid/engine"
	"freightbid/soa"
)

// MarketNames lists the names that another process finds by a market's number.
func MarketNames(network *engine.Network) (names []string) {
	for m := range engine.Market(network.Markets()) {
		names = append(names, network.MarketName(m))
	}
	return names
}

// OutcomeNames is the same for outcomes.
func OutcomeNames() (names []string) {
	for outcome := range soa.DeliveryMiss + 1 {
		names = append(names, outcome.String())
	}
	return names
}
