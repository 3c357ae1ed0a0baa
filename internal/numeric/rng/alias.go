package rng

import (
	"math"
	"math/bits"
)

const (
	aliasDrawBits = 40
	aliasItemBits = 64 - aliasDrawBits
	// AliasItemMask covers the item in a column of an [Alias].
	AliasItemMask = 1<<aliasItemBits - 1
)

// Alias picks weighted items in constant time by Walker's alias method, built
// in linear time as Vose describes. Probabilities are multiples of 2^-40.
type Alias struct {
	// The range of draws is divided into equal columns, one for each item. A column
	// holds a cut in its top 40 bits and a second item, the alias, in its low 24.
	// A draw below the cut picks the column's own item, and any other the alias.
	//
	// With weights 1 and 3, column 0 covers the draws in [0, 1/2). Its cut is at 1/4
	// and its alias is item 1, which also has all of column 1.
	columns []uint64
	shift   uint8
}

// NewAlias returns the table for up to 2^24 weights. It panics unless they are
// finite, none is negative and one is positive.
func NewAlias(weights []float64) Alias {
	if len(weights) > 1<<aliasItemBits {
		panic("rng: NewAlias takes at most 2^24 weights")
	}
	columnBits := bits.Len(uint(max(len(weights), 2) - 1))
	capacity := uint64(1) << (aliasDrawBits - columnBits)
	shares := make([]uint64, 1<<columnBits)
	apportion(shares, weights)

	columns := make([]uint64, len(shares))
	var short, tall []int
	for i, share := range shares {
		columns[i] = uint64(i) // stays so if the item fills its column
		if share < capacity {
			short = append(short, i)
		} else {
			tall = append(tall, i)
		}
	}
	// Shares are whole numbers, so a short column always finds a tall one.
	for len(short) > 0 {
		own, donor := short[len(short)-1], tall[len(tall)-1]
		short = short[:len(short)-1]
		columns[own] = (uint64(own)*capacity+shares[own])<<aliasItemBits | uint64(donor)
		shares[donor] -= capacity - shares[own]
		if shares[donor] < capacity {
			short, tall = append(short, donor), tall[:len(tall)-1]
		}
	}
	return Alias{columns, uint8(64 - columnBits)}
}

// apportion divides the 2^40 draws among the weights. Rounding the running sum
// makes the shares add up exactly and gives nothing to a weight of zero.
func apportion(shares []uint64, weights []float64) {
	var largest, total float64
	for _, weight := range weights {
		if !(weight >= 0 && weight <= math.MaxFloat64) {
			panic("rng: NewAlias needs finite weights that are not negative")
		}
		largest = max(largest, weight)
	}
	if largest == 0 {
		panic("rng: NewAlias needs a positive weight")
	}
	for _, weight := range weights {
		total += weight / largest // scaled, so that the sum cannot overflow
	}
	var running float64
	var given uint64
	for i, weight := range weights {
		running += weight / largest
		edge := uint64(math.Round(running / total * (1 << aliasDrawBits)))
		shares[i], given = edge-given, edge
	}
}

// Pick returns the item that the top 40 bits of a random draw select.
func (a *Alias) Pick(draw uint64) int {
	own := draw >> (a.shift & 63)
	column := a.columns[own]
	other := column & AliasItemMask
	// Arithmetic, because the compiler turns an if into a jump, mispredicted
	// half the time, whenever the result is used as an index.
	_, belowCut := bits.Sub64(draw|AliasItemMask, column, 0)
	return int(other ^ (other^own)&-belowCut) // own if belowCut is 1, and other if it is 0
}
