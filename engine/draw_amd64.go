//go:build !purego

package engine

import (
	"freightbid/engine/internal/playout"
	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

// With 16 registers, Go spends 230 instructions on an offer, and 40% of a rollout on
// drawing. draw_amd64.s takes half as many. Other processors have registers enough.

// drawsInAssembly reports whether drawOffersAVX can draw a phase's tenders. Either
// vector kernel implies AVX.
func (m *Model) drawsInAssembly(p *phase) bool {
	return m.options.Kernel != soa.Scalar && p.originPrice == nil
}

func (s *Sampler) drawInAssembly(pair *playout.Pair, n int, hour uint16) {
	pair.Offers = drawOffersAVX(s, &pair.Tape, pair.Offers, n, int(hour), s.phase.priceFactor(0, 0), &drawConstants)
}

// drawOffersAVX equals Fill, keepOffers and timeOffers for n tenders, one or more.
//
//go:noescape
func drawOffersAVX(s *Sampler, t *playout.Tape, kept, n, hour int, priceFactor float64, c *constants) int

// constants holds what assembly cannot name.
type constants struct {
	multiplierHi, multiplierLo                                 uint64
	ticksPerEmptyMile, half, deadheadShare, yardDollarsPerTick float64
}

var drawConstants = constants{
	rng.MultiplierHi, rng.MultiplierLo, float64(ticksPerEmptyMile), 0.5, deadheadShare, float64(yardDollarsPer) / soa.TicksPerHour,
}

// These give the assembly the layouts of other packages' types.
//
//nolint:unused // but by go_asm.h
type (
	pcg   rng.PCG
	alias rng.Alias
	tape  playout.Tape
	route playout.Route
)

//nolint:unused // likewise
const aliasItemMask = rng.AliasItemMask
