package replay

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestNumbersLoseNoBit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		value func(row int) float64
		bytes int // a row
	}{
		"constant":     {func(int) float64 { return 0.1 }, 0},
		"blank":        {func(int) float64 { return math.NaN() }, 0},
		"tenths":       {func(i int) float64 { return float64(i-5000) / 10 }, 2},
		"ticks":        {func(i int) float64 { return float64(9_000_000+i) / 1024 }, 2},
		"unix seconds": {func(i int) float64 { return 1.8e9 + float64(3*i) }, 2},
		"cents":        {func(int) float64 { return float64(random.IntN(1e6)) / 100 }, 4},
		"any":          {func(int) float64 { return math.Float64frombits(random.Uint64()) }, 8},
		"signed zeros": {func(i int) float64 { return math.Copysign(0, float64(i%2)-0.5) }, 8},
	} {
		var column numbers
		want := make([]float64, 2*blockRows+3)
		for i := range want {
			want[i] = c.value(i)
			column.add(want[i])
		}
		for i, x := range want {
			if got := column.at(int32(i)); !identical(got, x) {
				t.Fatalf("%s: row %d is %v, want %v", name, i, got, x)
			}
		}
		if b := column.blocks[1]; 2*len(b.short)+4*len(b.long)+8*len(b.wide) != c.bytes*blockRows {
			t.Errorf("%s does not take %d bytes a row", name, c.bytes)
		}
	}
}

func TestTextsAcrossBlocks(t *testing.T) {
	var column texts
	id := func(i int32) string { return strconv.Itoa(int(i))[1:] } // some are empty
	for i := range int32(2*blockRows + 3) {
		column.add([]byte(id(i)))
	}
	for i := range int32(2*blockRows + 3) {
		if got := column.at(i); got != id(i) {
			t.Fatalf("row %d is %q", i, got)
		}
	}
}
