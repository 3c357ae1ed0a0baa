package config_test

import (
	"fmt"
	"log"

	"freightbid/io/config"
)

func Example() {
	c, err := config.Load("v0.3") // or the path of a scenario file
	if err != nil {
		log.Fatal(err)
	}
	tight, err := c.Scenario("tight")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tight.Name, tight.FleetSize, tight.Penalty)
	// Output: freightbidbench_tight_capacity 70 10
}
