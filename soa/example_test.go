package soa_test

import (
	"fmt"
	"log"

	"freightbid/soa"
)

// The rested truck takes the load, though the tired one is free sooner, and only
// the snapshot changes.
func ExampleFleet() {
	trucks := []soa.Truck{{ID: 0, Drive: 9, Duty: 12}, {ID: 1, Free: 2}}
	fleet, err := soa.NewFleet(2, trucks, soa.Config{})
	if err != nil {
		log.Fatal(err)
	}
	job := soa.Job{
		Destination: 1, PickupEarliest: 2, PickupLatest: 6, DeliveryLatest: 24,
		Deadhead: 0.5, Loading: 1, Linehaul: 4, Unloading: 1,
	}
	what := fleet.Snapshot()
	var a soa.Assignment
	if what.Best(&job, &a) {
		what.Apply(&a)
	}
	fmt.Println("truck", a.After.ID, "is free at hour", a.After.Free)
	fmt.Println(what.Count(1), "in market 1 of the snapshot, and", fleet.Count(1), "in the fleet's")
	// Output:
	// truck 1 is free at hour 8.5
	// 1 in market 1 of the snapshot, and 0 in the fleet's
}
