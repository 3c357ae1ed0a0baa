// Package truckname names the trucks that no fleet file has named, so that traces,
// plans and the policy protocol agree.
package truckname

import "fmt"

// Of returns the name of the truck at a place in its fleet, from T0000.
func Of(id int32) string { return fmt.Sprintf("T%04d", id) }
