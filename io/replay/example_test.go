package replay_test

import (
	"context"
	"fmt"
	"log"

	"freightbid/engine"
	"freightbid/io/config"
	"freightbid/io/network"
	"freightbid/io/replay"
)

func Example() {
	ctx := context.Background()
	tables, err := network.Load(ctx, network.Source{})
	if err != nil {
		log.Fatal(err)
	}
	scenarios, err := config.Load(config.Default)
	if err != nil {
		log.Fatal(err)
	}
	files, err := replay.Load(ctx, tables.Network, "testdata/tenders.csv", "testdata/fleet.csv")
	if err != nil {
		log.Fatal(err)
	}
	model, err := engine.NewModel(files.Network(), scenarios.Scenarios[0].Scenario, engine.Options{})
	if err != nil {
		log.Fatal(err)
	}
	cell, err := files.Cell(model, 1)
	if err != nil {
		log.Fatal(err)
	}
	for _, tender := range cell.AllTenders() {
		fmt.Printf("%s at hour %v earns $%.2f\n", cell.LoadID(tender.ID), tender.Hour, tender.Profit)
	}
	// Output:
	// L-1001 at hour 8.5 earns $1642.00
	// L-1002 at hour 9.25 earns $1312.50
	// L-1003 at hour 31 earns $855.00
}
