package replay

import (
	"math"
	"slices"
)

// blockRows is small enough that a block of sorted times spans a short range.
const blockRows = 4096

// numbers is a column of floats that takes 0, 2, 4 or 8 bytes a row and loses no
// bit. Logs are mostly cents, minutes, ticks and codes: whole multiples of some
// step that vary little within a block. It grows without copying.
type numbers struct {
	blocks []block
	tail   []float64 // the rows after the last full block
	bytes  int       // in the blocks
}

// A block's row i is wide[i], or else (base + its offset) / scale.
type block struct {
	base, scale float64
	short       []uint16
	long        []uint32
	wide        []float64
}

func (n *numbers) add(x float64) {
	if n.tail = append(n.tail, x); len(n.tail) == blockRows {
		b := pack(n.tail)
		n.blocks, n.tail = append(n.blocks, b), n.tail[:0]
		n.bytes += 2*len(b.short) + 4*len(b.long) + 8*len(b.wide)
	}
}

// at returns NaN for a column to which nothing was added.
func (n *numbers) at(row int32) float64 {
	i, j := int(uint32(row)/blockRows), int(uint32(row)%blockRows)
	if i >= len(n.blocks) {
		if j >= len(n.tail) {
			return math.NaN()
		}
		return n.tail[j]
	}
	switch b := &n.blocks[i]; {
	case b.short != nil:
		return (b.base + float64(b.short[j])) / b.scale
	case b.long != nil:
		return (b.base + float64(b.long[j])) / b.scale
	case b.wide != nil:
		return b.wide[j]
	default:
		return b.base
	}
}

func pack(values []float64) block {
	if !slices.ContainsFunc(values, func(x float64) bool { return !identical(x, values[0]) }) {
		return block{base: values[0]}
	}
	for _, scale := range [...]float64{1, 10, 100, 1024, 1000, 10_000, 1_000_000} {
		base, span, ok := steps(values, scale)
		switch {
		case ok && span <= math.MaxUint16:
			return block{base: base, scale: scale, short: offsets[uint16](values, base, scale)}
		case ok && span <= math.MaxUint32:
			return block{base: base, scale: scale, long: offsets[uint32](values, base, scale)}
		}
	}
	return block{wide: slices.Clone(values)}
}

// steps reports whether every value is a whole number over scale, and the least
// and the range of those numbers.
func steps(values []float64, scale float64) (base, span float64, ok bool) {
	low, high := int64(math.MaxInt64), int64(math.MinInt64)
	for _, x := range values {
		rounded := math.RoundToEven(x * scale)
		if !(math.Abs(rounded) < 1<<52) { // NaN too
			return 0, 0, false
		}
		whole := int64(rounded)
		if !identical(float64(whole)/scale, x) {
			return 0, 0, false
		}
		low, high = min(low, whole), max(high, whole)
	}
	return float64(low), float64(high - low), true
}

func offsets[T uint16 | uint32](values []float64, base, scale float64) []T {
	packed := make([]T, len(values))
	for i, x := range values {
		packed[i] = T(math.RoundToEven(x*scale) - base)
	}
	return packed
}

func identical(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }

// texts is a column of strings, joined block by block.
type texts struct {
	blocks []string
	tail   []byte
	ends   numbers // of each row within its block
	bytes  int     // in the blocks
}

func (t *texts) add(text []byte) {
	t.tail = append(t.tail, text...)
	if t.ends.add(float64(len(t.tail))); len(t.ends.tail) == 0 {
		t.bytes += len(t.tail)
		t.blocks, t.tail = append(t.blocks, string(t.tail)), t.tail[:0]
	}
}

func (t *texts) empty() bool { return len(t.blocks) == 0 && len(t.tail) == 0 }

func (t *texts) at(row int32) string {
	start, end := 0, int(t.ends.at(row))
	if row%blockRows > 0 {
		start = int(t.ends.at(row - 1))
	}
	if i := int(row / blockRows); i < len(t.blocks) {
		return t.blocks[i][start:end]
	}
	return string(t.tail[start:end])
}
