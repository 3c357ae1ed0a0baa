// Package roadvalue is value_policy in the road model. It accepts a tender whose profit
// covers the hours that it takes and the change in the value of the truck's place.
//
// The places' values are the duals of a fluid program over the freight that the scenario
// draws (fluid.go), and they move with the policy's own bookings (balance.go). The other
// prices are those that earn most in practice episodes (train.go).
package roadvalue
