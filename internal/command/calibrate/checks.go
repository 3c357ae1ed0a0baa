package calibrate

import (
	"cmp"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/readtable"
	"freightbid/io/network"
)

// Checks are the figures of the paper's calibration appendix, for any network.
// Shares are of the lanes' tons, and so of the tenders drawn; 1 is the whole.
type Checks struct {
	Network string `json:"network"`
	Lanes   int    `json:"lanes"`
	Markets int    `json:"markets"`

	// B.1: origin intensity against FAF's outbound flow.
	Origins []OriginCheck `json:"origins"` // largest share first

	// B.2: the length of hauls.
	Miles          Spread      `json:"miles"` // each lane counts once
	WeightedMiles  float64     `json:"weighted_mean_miles"`
	ShortHaulShare float64     `json:"share_under_400_miles"`
	HeaviestLanes  []LaneCheck `json:"heaviest_lanes"`

	// B.3: prices against the USDA's.
	RatePerMile Spread `json:"rate_per_mile"` // each lane counts once
	// WeightedRate is the dollars of the loads offered over their miles, before any wave.
	WeightedRate   float64 `json:"weighted_rate_per_mile"`
	BandedLanes    *int    `json:"lanes_with_rate_band"` // nil without rate_low and rate_high
	EstimatedLanes int     `json:"estimated_lanes"`
}

// OriginCheck is a market that lanes leave. Its tons, in thousands, come from
// the imbalance table, and are nil where that lacks them.
type OriginCheck struct {
	Market      string   `json:"market"`
	Name        string   `json:"name"`
	Share       float64  `json:"share"`
	Outbound    *float64 `json:"outbound_tons"`
	NetOutbound *float64 `json:"net_outbound_tons"`
}

// LaneCheck is one of the heaviest lanes.
type LaneCheck struct {
	Origin      string  `json:"origin"`
	Destination string  `json:"destination"`
	Share       float64 `json:"share"`
	Miles       float64 `json:"miles"`
	Rate        float64 `json:"rate"`
}

// Spread is a five-number summary.
type Spread struct {
	Min    float64 `json:"min"`
	Q1     float64 `json:"q1"`
	Median float64 `json:"median"`
	Q3     float64 `json:"q3"`
	Max    float64 `json:"max"`
}

// Check computes the appendix's figures. It reads the tables' files again for
// the columns that the engine has no use for.
func Check(tables *network.Tables) (*Checks, error) {
	const heaviest = 5
	lanes := tables.Network.Lanes()
	c := &Checks{Network: tables.Network.Name(), Lanes: len(lanes), Markets: tables.Network.Markets()}
	var miles, rates []float64
	byOrigin := map[string]float64{}
	for i, share := range drawShares(lanes) {
		lane, haul := lanes[i], float64(lanes[i].Distance())
		miles, rates = append(miles, haul), append(rates, float64(lane.RateMidpoint)/max(haul, 1))
		byOrigin[lane.Origin] += share
		c.WeightedMiles += float64(share * haul)
		c.WeightedRate += float64(share * float64(lane.RateMidpoint))
		if haul < ShortHaulMiles {
			c.ShortHaulShare += share
		}
		c.HeaviestLanes = append(c.HeaviestLanes, LaneCheck{MarketName(lane.Origin), MarketName(lane.Destination), share, haul, float64(lane.RateMidpoint)})
	}
	c.WeightedRate /= max(c.WeightedMiles, 1)
	c.Miles, c.RatePerMile = spreadOf(miles), spreadOf(rates)
	slices.SortStableFunc(c.HeaviestLanes, func(a, b LaneCheck) int { return cmp.Compare(b.Share, a.Share) })
	c.HeaviestLanes = slices.Clone(c.HeaviestLanes[:min(heaviest, len(lanes))])

	outbound, err := readOutbound(tables)
	if err != nil {
		return nil, err
	}
	for market, share := range byOrigin {
		c.Origins = append(c.Origins, OriginCheck{market, MarketName(market), share, lookUp(outbound, market), lookUp(tables.NetOutbound, market)})
	}
	slices.SortFunc(c.Origins, func(a, b OriginCheck) int {
		return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Market, b.Market))
	})
	return c, c.countRates(tables.Lanes.Path)
}

// drawShares weighs lanes as the tender generator does.
func drawShares(lanes []engine.Lane) []float64 {
	shares := make([]float64, len(lanes))
	for i, lane := range lanes {
		shares[i] = max(lane.Tons, 1e-6)
	}
	total := stats.Sum(shares)
	for i := range shares {
		shares[i] /= total
	}
	return shares
}

// spreadOf sorts xs. Quantile q lies at rank q(n+1), interpolated, which is
// the convention that gives the appendix's quartiles.
func spreadOf(xs []float64) Spread {
	slices.Sort(xs)
	at := func(q float64) float64 {
		rank, fraction := math.Modf(min(max(q*float64(len(xs)+1), 1), float64(len(xs))))
		low, high := xs[int(rank)-1], xs[min(int(rank), len(xs)-1)]
		return low + float64(fraction*(high-low))
	}
	return Spread{at(0), at(0.25), at(0.5), at(0.75), at(1)}
}

func lookUp(tons map[string]float64, market string) *float64 {
	if x, ok := tons[market]; ok {
		return &x
	}
	return nil
}

// eachRow reads a table again, unless it was built in or came through a pipe.
func eachRow(path string, visit func(*readtable.Reader), columns ...readtable.Column) error {
	if path == network.Demo || !isRegular(path) {
		return nil
	}
	r, err := readtable.Open(path, columns...)
	if err != nil {
		return err
	}
	defer r.Close()
	for r.Next() {
		visit(r)
	}
	return r.Err()
}

func readOutbound(tables *network.Tables) (map[string]float64, error) {
	const market, tons = 0, 1
	outbound := map[string]float64{}
	if tables.Imbalance == tables.Lanes { // the imbalances were derived
		return outbound, nil
	}
	return outbound, eachRow(tables.Imbalance.Path, func(r *readtable.Reader) {
		if !r.Missing(tons) {
			outbound[r.Market(market)] = r.Float(tons)
		}
	}, readtable.Column{Name: "state", Aliases: []string{"market", "state_name"}},
		readtable.Column{Name: ofYear("outbound_tons", paperYear), Aliases: []string{"outbound_tons_{year}", "outbound_tons"}, Optional: true})
}

func (c *Checks) countRates(path string) error {
	const low, high, estimated = 1, 2, 3
	banded := 0
	return eachRow(path, func(r *readtable.Reader) {
		if !r.Missing(low) && !r.Missing(high) {
			if c.BandedLanes = &banded; r.Float(high) > r.Float(low) {
				banded++
			}
		}
		if !r.Missing(estimated) && r.Bool(estimated) {
			c.EstimatedLanes++
		}
	}, readtable.Column{Name: "destination_state", Aliases: []string{"destination"}}, readtable.Column{Name: "rate_low", Optional: true},
		readtable.Column{Name: "rate_high", Optional: true}, readtable.Column{Name: "estimated", Optional: true})
}
