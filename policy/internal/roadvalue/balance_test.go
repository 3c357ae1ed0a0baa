package roadvalue

import "testing"

func TestABookingCountsNearItsPlaceAndHour(t *testing.T) {
	const here, there, hour = 0, 1, 240
	b := balance{layout: &layout{
		zoneOf: []int{0, 1}, freight: []float64{0.5, 0.5},
		near: [][]neighbour{{{zone: 0, weight: 1}}, {{zone: 1, weight: 1}}},
	}, tendersADay: 4}
	b.add(here, hour, 1)
	if then, later := b.at(here, hour), b.at(here, hour+48); then != 0.5 || later <= 0 || later >= then {
		t.Errorf("the surplus is %v on arrival and %v two days later, want 0.5 and then less", then, later)
	}
	if far, before, after := b.at(there, hour), b.at(here, 0), b.at(here, 2*hour); far != 0 || before != 0 || after != 0 {
		t.Errorf("it is %v elsewhere, %v long before and %v long after, want none", far, before, after)
	}
	if b.add(here, hour, -1); b.at(here, hour) != 0 {
		t.Errorf("it is %v once the truck has left again", b.at(here, hour))
	}
}
