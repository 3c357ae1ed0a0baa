package network_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/io/network"
)

func Example() {
	tables, err := network.Load(context.Background(), network.Source{Data: network.Demo})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tables.Network.Name(), "has", tables.Network.Markets(), "markets")
	// Output: demo (an approximation of the published network) has 12 markets
}
