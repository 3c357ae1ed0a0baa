package replay

import "testing"

func TestDeadlineWithoutATimeIsTheDaysEnd(t *testing.T) {
	c := must(tightCell(t, header+"\n2026-03-31 08:30,CA,TX,400,2600,2026-03-31,2026-03-31,2026-04-01,2026-04-01\n", ""))
	if x := c.AllTenders()[0]; x.PickupEarliest != 0 || x.PickupLatest != 24 || x.DeliveryEarliest != 24 || x.DeliveryLatest != 48 {
		t.Errorf("got %+v", x)
	}
}
