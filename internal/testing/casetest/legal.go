package casetest

import (
	"math/rand/v2"
	"testing"

	"freightbid/engine"
	"freightbid/soa"
)

// RandomLegal is [Random] under the legal hours of service, with some drivers near a
// break or the end of their week.
func RandomLegal(t testing.TB, seed uint64, maxTrucks, maxTenders int) engine.Instance {
	t.Helper()
	instance, r := Random(t, seed, maxTrucks, maxTenders), rand.New(rand.NewPCG(seed, 1))
	options, trucks := instance.Model().Options(), instance.Trucks()
	options.Mode, options.HOS = engine.Native, engine.FMCSA
	for k := range trucks {
		if r.IntN(4) == 0 {
			trucks[k].SinceBreak, trucks[k].Week = soa.Hours(r.IntN(int(soa.BreakAfter)+1)), soa.WeekLimit-soa.Hours(r.IntN(30))
		}
	}
	return Instance(t, options, trucks, instance.AllTenders()...)
}
