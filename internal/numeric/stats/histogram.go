package stats

import (
	"math"
	"math/bits"
)

// Each doubling of the latency has 64 buckets, so a bucket's middle is within
// 1/128 of every value in it. Values below 128 have a bucket each.
const (
	bucketBits       = 6
	histogramBuckets = (64 - bucketBits) << bucketBits
)

// Histogram counts latencies in nanoseconds, in a fixed 30 kB. The zero value
// is empty and ready.
type Histogram struct {
	count, max   int64
	sumHi, sumLo uint64
	buckets      [histogramBuckets]int64
}

// Add records one latency. A negative one counts as 0.
func (h *Histogram) Add(ns int64) {
	ns = max(ns, 0)
	h.buckets[bucketOf(ns)]++
	h.count++
	h.max = max(h.max, ns)
	var carry uint64
	h.sumLo, carry = bits.Add64(h.sumLo, uint64(ns), 0)
	h.sumHi += carry
}

// Mean returns the exact mean latency, rounded once, or 0 for none.
func (h *Histogram) Mean() float64 {
	if h.max == 0 {
		return 0
	}
	n := uint64(h.count)
	whole, rest := bits.Div64(h.sumHi, h.sumLo, n)
	fraction, rest := bits.Div64(rest, 0, n)
	if whole == 0 {
		finer, rest := bits.Div64(rest, 0, n)
		return nearestFloat(fraction, finer, -128, rest != 0)
	}
	return nearestFloat(whole, fraction, -64, rest != 0)
}

// Quantile returns Percentile q of the latencies to within 1%, or 0 for none.
func (h *Histogram) Quantile(q float64) float64 {
	if h.count == 0 {
		return 0
	}
	before := rank(h.count, q)
	if before == h.count-1 {
		return float64(h.max)
	}
	i := 0
	for ; before >= h.buckets[i]; i++ {
		before -= h.buckets[i]
	}
	return float64(min(middleOf(i), h.max))
}

// QuantileOfTicks is Quantile for latencies from a clock that moves in whole ticks
// of the given length, which is 0 for a fine clock.
//
// Such a clock reads 2.3 ticks as 2 seven times in ten, and otherwise as 3. So the
// share of readings up to k ticks estimates the share of true times up to k + ½,
// and the quantile is interpolated between those points.
func (h *Histogram) QuantileOfTicks(q, tick float64) float64 {
	const mostTicks = 50 // from here half a tick is within 1%
	read := h.Quantile(q)
	if h.max == 0 || read >= mostTicks*tick {
		return read
	}
	k := math.Round(read / tick)
	var below, at int64
	for i, n := range h.buckets[:bucketOf(int64((k+1)*tick))+1] {
		switch ticks := math.Round(float64(middleOf(i)) / tick); {
		case ticks < k:
			below += n
		case ticks == k:
			at += n
		}
	}
	from, to := max(k-0.5, 0), k+0.5
	share := (float64(q*float64(h.count)) - float64(below)) / float64(max(at, 1))
	return (from + float64(min(max(share, 0), 1)*(to-from))) * tick
}

// bucketOf keeps a latency's top seven bits. For example, 1,000 ns is 125 << 3, so
// it lies in bucket 3×64 + 125, which holds 1,000 to 1,007 ns.
func bucketOf(ns int64) int {
	shift := bits.Len64(uint64(ns) >> (bucketBits + 1))
	return shift<<bucketBits + int(ns>>shift)
}

// middleOf returns the latency in the middle of a bucket.
func middleOf(bucket int) int64 {
	shift := max(bucket>>bucketBits-1, 0)
	topBits, width := int64(bucket-shift<<bucketBits), int64(1)<<shift
	return topBits*width + width/2
}
