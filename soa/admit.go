package soa

import "fmt"

// Admit returns a truck as a fleet would hold it.
//
//   - Clocks that the rules lack are zero, and one past its limit is at the limit: either
//     way the driver must rest before driving.
//   - Under [Rules.FMCSA], Drive is at least SinceBreak, and Duty at least Drive.
//   - A free hour before hour 0 stands only where the time off counts and is not yet a
//     restart. Any other truck is free from hour 0.
//   - Times are rounded to ticks, unless the fleet is exact.
func (c Config) Admit(t Truck) Truck {
	if t.check(MaxMarkets) != nil {
		return t // for NewFleet to refuse
	}
	if c.Rules.NoHOS {
		t.Drive, t.Duty = 0, 0
	}
	switch {
	case !c.Rules.legalHours():
		t.Free, t.SinceBreak, t.Week = max(t.Free, 0), 0, 0
	case t.Free <= -Restart:
		t = Truck{ID: t.ID, Market: t.Market}
	default:
		t.reconcileClocks()
	}
	t.Drive, t.Duty = min(t.Drive, DriveLimit), min(t.Duty, DutyLimit)
	t.SinceBreak, t.Week = min(t.SinceBreak, BreakAfter), min(t.Week, WeekLimit)
	if !c.Exact {
		for _, h := range [...]*Hours{&t.Free, &t.Drive, &t.Duty, &t.SinceBreak, &t.Week} {
			*h = h.Ticks().Hours()
		}
	}
	return t
}

// check refuses NaN too.
func (t Truck) check(markets int) error {
	switch {
	case int(t.Market) >= markets:
		return fmt.Errorf("market %d, expected one below %d", t.Market, markets)
	case !(t.Free <= MaxHour):
		return fmt.Errorf("free at hour %v, expected at most %.0f", t.Free, MaxHour)
	case !(min(t.Drive, t.Duty, t.SinceBreak, t.Week) >= 0):
		return fmt.Errorf("%v drive and %v duty hours used, %v since a break and %v since a restart, expected 0 or more of each",
			t.Drive, t.Duty, t.SinceBreak, t.Week)
	}
	return nil
}
