package marginal

import (
	"bytes"
	"testing"

	"freightbid/engine"
	"freightbid/internal/numeric/rng"
	"freightbid/soa"
)

func TestVectorCodeGivesThePlainBits(t *testing.T) {
	if soa.Kernels()[0] == soa.Scalar {
		t.Skip("this processor or build has no vector code")
	}
	random := rng.NewPCG(1, rng.Training, 0)
	sparse := func() float32 { return float32(random.Normal()) * float32(min(random.Below(4), 1)) } // zeros probe the rectifier's corner
	for range 300 {
		var rows [bins]vector
		var counts [bins]int32
		for i := range rows {
			counts[i] = int32(3 * sparse())
			for j := range width {
				rows[i][j] = sparse()
			}
		}
		terms := make([]term, random.Below(9))
		for i := range terms {
			terms[i] = term{int32(random.Below(4)), int32(random.Below(4)), sparse()}
		}
		x, y := sparse(), sparse()

		// Each operation writes rows that lie between others, which must not change.
		apply := func(a arithmetic) [bins]vector {
			v := rows
			v[0][0] = a.activate(&v[1], &v[2], &v[3], &v[4], &v[5], &v[6])
			a.add(&v[2], &v[1], x)
			a.mix(&v[4], &v[3], &v[5], &v[6], x, y)
			a.rectify(&v[6], &v[8], &v[7])
			a.addCounts(&v[10], &rows, &counts, x)
			a.spreadCounts(&v, &rows[9], &counts, y)
			a.addTerms(v[12:16], v[20:24], terms)
			for i, square := range v[34] {
				v[34][i] = square * square
			}
			a.adam(&v[30], &v[32], &v[34], &v[36], &adamStep{rate: x, keep: y, meanRate: 0.1, squareRate: 0.01, tiny: 1e-12})
			return v
		}
		got, want := apply(arithmetic{simd: true}), apply(arithmetic{})
		for i := range got {
			if got[i] != want[i] {
				t.Fatalf("row %d is\n%v, want\n%v", i, got[i], want[i])
			}
		}
	}
}

func TestTheKernelChoosesTheArithmeticAndChangesNoNet(t *testing.T) {
	var want []byte
	for _, kernel := range soa.Kernels() {
		model := smallModel(t, 24, engine.Options{Kernel: kernel})
		if got := arithmeticOf(model).simd; got != (kernel != soa.Scalar) {
			t.Errorf("on the %s kernel, simd is %v", kernel, got)
		}
		got, err := trainOn(t, model, 20).Encode()
		if err != nil {
			t.Fatal(err)
		}
		if want != nil && !bytes.Equal(got, want) {
			t.Errorf("the %s kernel trains another net", kernel)
		}
		want = got
	}
}
