package paper

import (
	"math"
	"slices"

	"freightbid/internal/command/calibrate"
	"freightbid/io/network"
)

const calibrationTable = "calibration"

// addCalibration checks the appendix's table of origins, and the figures in its text.
func (c *checklist) addCalibration(tables *network.Tables) error {
	ours, err := calibrate.Check(tables)
	if err != nil {
		return err
	}
	c.table = calibrationTable
	c.addOrigins(ours.Origins)
	c.exact("lanes", whole(74, count), float64(ours.Lanes))
	c.exact("lanes with a band of rates", whole(73, count), orNaN(ours.BandedLanes))
	c.exact("shortest lane", whole(88, miles), ours.Miles.Min)
	c.exact("lanes' first quartile", whole(1454, miles), ours.Miles.Q1)
	c.exact("median lane", whole(2211, miles), ours.Miles.Median)
	c.exact("lanes' third quartile", whole(2770, miles), ours.Miles.Q3)
	c.exact("longest lane", whole(3081, miles), ours.Miles.Max)
	c.exact("mean haul, by tons", whole(208, miles), ours.WeightedMiles)
	for i, row := range []struct {
		name         string
		share, miles float64
	}{{"heaviest lane", 77.2, 105}, {"second heaviest lane", 15.0, 88}} {
		lane := calibrate.LaneCheck{Share: math.NaN(), Miles: math.NaN()}
		if i < len(ours.HeaviestLanes) {
			lane = ours.HeaviestLanes[i]
		}
		c.exact(row.name+": share of tons", percentage(row.share), 100*lane.Share)
		c.exact(row.name+": length", whole(row.miles, miles), lane.Miles)
	}
	c.exact("rates' first quartile", figure{2.83, 0.01, perMile}, ours.RatePerMile.Q1)
	c.exact("median rate", figure{3.28, 0.01, perMile}, ours.RatePerMile.Median)
	c.exact("rates' third quartile", figure{3.57, 0.01, perMile}, ours.RatePerMile.Q3)
	return nil
}

func (c *checklist) addOrigins(origins []calibrate.OriginCheck) {
	for _, row := range []struct {
		name                 string
		share, outbound, net float64
	}{
		{"Texas", 78.8, 1_517_190, 19_720}, {"Georgia", 16.3, 348_979, -7_477}, {"California", 3.9, 756_331, -1_448},
		{"Arizona", 0.6, 134_239, -3_447}, {"Washington", 0.4, 265_827, -8_130}, {"Colorado", 0.1, 157_922, -2_894},
	} {
		var ours calibrate.OriginCheck
		if i := slices.IndexFunc(origins, func(o calibrate.OriginCheck) bool { return o.Name == row.name }); i >= 0 {
			ours = origins[i]
		}
		c.exact(row.name+": share of tenders", percentage(row.share), 100*ours.Share)
		c.exact(row.name+": outbound", whole(row.outbound, tons), orNaN(ours.Outbound))
		c.exact(row.name+": net outbound", whole(row.net, tons), orNaN(ours.NetOutbound))
	}
}

func orNaN[N int | float64](x *N) float64 {
	if x == nil {
		return math.NaN()
	}
	return float64(*x)
}
