package rng

import "math/bits"

// Purpose says what a stream is for, so that two uses of one seed never share
// numbers.
type Purpose uint64

// Every seeded result depends on these values: add new purposes at the end.
const (
	Tenders Purpose = iota
	Fleet
	Future
	Lookahead
	Training
	PolicySeed
	Search
	Bootstrap
	FleetSample
	Stagger
)

// The generator's multiplier.
const (
	MultiplierHi = 0x2360ed051fc65da4
	MultiplierLo = 0x4385df649fccf645
)

// PCG is O'Neill's PCG64: a 128-bit linear congruential generator with the
// XSL-RR output function. A copy continues from the same point.
type PCG struct {
	hi, lo       uint64
	incHi, incLo uint64
}

// NewPCG returns the stream for a seed, a purpose and an index.
func NewPCG(seed uint64, purpose Purpose, index uint64) PCG {
	// Each step can be undone, so distinct triples give distinct (a, b, c), and
	// after the second round each of them depends on all three arguments.
	a := mix(seed)
	b := mix(uint64(purpose) + a)
	c := mix(index + b)
	a = mix(a + c)
	b = mix(b + a)
	return seedPCG(a, b, mix(b+c), c)
}

// mix is one step of SplitMix64, a permutation of the 64-bit words.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// seedPCG is the published seeding from a 128-bit state and sequence number.
func seedPCG(stateHi, stateLo, sequenceHi, sequenceLo uint64) PCG {
	p := PCG{incHi: sequenceHi<<1 | sequenceLo>>63, incLo: sequenceLo<<1 | 1}
	var carry uint64
	p.lo, carry = bits.Add64(p.incLo, stateLo, 0)
	p.hi, _ = bits.Add64(p.incHi, stateHi, carry)
	p.Uint64()
	return p
}

// Uint64 returns 64 random bits. Hot loops rely on it being inlined.
func (p *PCG) Uint64() uint64 {
	hi, lo := bits.Mul64(p.lo, MultiplierLo)
	lo, carry := bits.Add64(lo, p.incLo, 0)
	hi += p.hi*MultiplierLo + p.lo*MultiplierHi + p.incHi + carry
	p.hi, p.lo = hi, lo
	return bits.RotateLeft64(hi^lo, -int(hi>>58))
}

// Fill draws a number for each element, and keeps the state in registers meanwhile.
func (p *PCG) Fill(numbers []uint64) {
	hi, lo, incHi, incLo := p.hi, p.lo, p.incHi, p.incLo
	for i := range numbers {
		hi, lo = pcgStep(hi, lo, incHi, incLo)
		numbers[i] = pcgOutput(hi, lo)
	}
	p.hi, p.lo = hi, lo
}

func pcgStep(hi, lo, incHi, incLo uint64) (_, _ uint64) {
	cross := hi*MultiplierLo + lo*MultiplierHi + incHi
	hi, lo = bits.Mul64(lo, MultiplierLo)
	lo, carry := bits.Add64(lo, incLo, 0)
	hi, _ = bits.Add64(hi, cross, carry)
	return hi, lo
}

func pcgOutput(hi, lo uint64) uint64 { return bits.RotateLeft64(hi^lo, -int(hi>>58)) }

// Float64 returns a multiple of 2^-53 in [0, 1).
func (p *PCG) Float64() float64 {
	return float64(float64(int64(p.Uint64()>>11)) * 0x1p-53)
}

// Below returns an integer in [0, n) without bias, by Lemire's multiply and
// reject. It panics unless n > 0.
func (p *PCG) Below(n int) int {
	if n <= 0 {
		panic("rng: PCG.Below needs n > 0")
	}
	bound := uint64(n)
	for {
		k, fraction := bits.Mul64(p.Uint64(), bound)
		if fraction >= bound || fraction >= -bound%bound {
			return int(k)
		}
	}
}

// Normal returns a standard normal variate from exactly one draw.
func (p *PCG) Normal() float64 {
	// Odd multiples of 2^-53 are symmetric about 1/2 and avoid 0 and 1.
	return NormalQuantile(float64(float64(int64(p.Uint64()>>11|1)) * 0x1p-53))
}
