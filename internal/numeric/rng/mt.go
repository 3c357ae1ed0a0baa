// Package rng holds the benchmark's random number generators and samplers.
// Their output is the same to the bit on every CPU.
package rng

import (
	"math"
	"math/bits"

	"freightbid/internal/numeric/crmath"
)

const (
	mtWords  = 624
	mtOffset = 397

	// ratioScale is 4 exp(-1/2) / sqrt(2), rounded after each operation.
	ratioScale = 1.7155277699214135
)

// MT is Matsumoto and Nishimura's MT19937, drawing the same numbers as
// CPython's random.Random would with correctly rounded functions. Call Seed
// before the first draw.
type MT struct {
	state    [mtWords]uint32
	next     uint
	spare    float64 // the sine half of the last Box-Muller pair
	hasSpare bool
}

// mtBase is the state that the array initialiser starts from for every seed.
var mtBase = func() (state [mtWords]uint32) {
	state[0] = 19650218
	for i := 1; i < mtWords; i++ {
		state[i] = spread(state[i-1], 1812433253) + uint32(i)
	}
	return state
}()

func spread(word, multiplier uint32) uint32 { return (word ^ word>>30) * multiplier }

// Seed restarts the generator from the seed's one or two 32-bit words.
func (m *MT) Seed(seed uint64) {
	const keyPass, mixPass = 1664525, 1566083941
	// Steps take the key's words in turn, each plus its position in the key.
	even, odd := uint32(seed), uint32(seed)
	if high := uint32(seed >> 32); high != 0 {
		odd = high + 1
	}
	s := &m.state
	word := mtBase[0]
	for i := 1; i < mtWords; i++ {
		word = (mtBase[i] ^ spread(word, keyPass)) + even
		s[i] = word
		even, odd = odd, even
	}
	word = (s[1] ^ spread(word, keyPass)) + even
	s[1] = word
	for i := 2; i < mtWords; i++ {
		word = (s[i] ^ spread(word, mixPass)) - uint32(i)
		s[i] = word
	}
	s[1] = (s[1] ^ spread(word, mixPass)) - 1
	s[0] = 1 << 31
	m.next, m.hasSpare = mtWords, false
}

func twist(word, following, far uint32) uint32 {
	joined := word&(1<<31) | following&(1<<31-1)
	return far ^ joined>>1 ^ -(following&1)&0x9908b0df
}

func (m *MT) refill() {
	s := &m.state
	for i := range mtWords - mtOffset {
		s[i] = twist(s[i], s[i+1], s[i+mtOffset])
	}
	for i := mtWords - mtOffset; i < mtWords-1; i++ {
		s[i] = twist(s[i], s[i+1], s[i+mtOffset-mtWords])
	}
	s[mtWords-1] = twist(s[mtWords-1], s[0], s[mtOffset-1])
	m.next = 0
}

func temper(y uint32) uint32 {
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

func (m *MT) word() uint32 {
	if m.next >= mtWords {
		m.refill()
	}
	m.next++
	return temper(m.state[m.next-1])
}

// Float64 returns a multiple of 2^-53 in [0, 1).
func (m *MT) Float64() float64 {
	var a, b uint32
	if i := m.next; i < mtWords-1 {
		a, b = temper(m.state[i]), temper(m.state[i+1])
		m.next = i + 2
	} else {
		a, b = m.word(), m.word()
	}
	return float64(float64(int64(a>>5)<<26|int64(b>>6)) * 0x1p-53)
}

// Uniform returns a number between a and b.
func (m *MT) Uniform(a, b float64) float64 {
	// Once inlined, a product passed as a or b could fuse with the sums here.
	a, b = float64(a), float64(b)
	return a + float64((b-a)*m.Float64())
}

// Gauss returns a normal variate by the Box-Muller method. Every second call
// uses the value that the call before it left over.
func (m *MT) Gauss(mean, deviation float64) float64 {
	z := m.spare
	if !m.hasSpare {
		angle := float64(m.Float64() * (2 * math.Pi))
		radius := math.Sqrt(-2 * crmath.Log(1-m.Float64()))
		sin, cos := crmath.Sincos(angle)
		z, m.spare = cos*radius, sin*radius
	}
	m.hasSpare = !m.hasSpare
	return mean + float64(z*deviation)
}

// LogNormal returns exp(mu + z*sigma), with a normal z from Kinderman and
// Monahan's ratio of uniforms.
func (m *MT) LogNormal(mu, sigma float64) float64 {
	for {
		u := m.Float64()
		w := 1 - m.Float64()
		z := ratioScale * (u - 0.5) / w
		if atMostMinusLog(z*z/4, w) {
			return crmath.Exp(mu + float64(z*sigma))
		}
	}
}

// atMostMinusLog reports whether q <= -Log(w), for q >= 0 and w in (0, 1].
// Since 2(1-w)/(1+w) <= -ln w <= (1-w)/sqrt(w), few calls need the logarithm.
// The margin is far wider than all rounding errors, Log's included.
func atMostMinusLog(q, w float64) bool {
	const margin = 1e-12
	gap := 1 - w
	if q*(1+w) < gap*(2-margin) {
		return true
	}
	if q*q*w > gap*gap*(1+margin) {
		return false
	}
	return q <= -crmath.Log(w)
}

// Below returns an integer in [0, n). It panics unless 0 < n < 2^32.
func (m *MT) Below(n int) int {
	if n <= 0 || uint64(n) > math.MaxUint32 {
		panic("rng: MT.Below needs 0 < n < 2^32")
	}
	unused := bits.LeadingZeros32(uint32(n))
	for {
		if k := int(m.word() >> unused); k < n {
			return k
		}
	}
}
