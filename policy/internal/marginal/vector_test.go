package marginal

import (
	"testing"

	"freightbid/internal/numeric/rng"
)

func TestVectorFunctionsGiveThePlainBits(t *testing.T) {
	random := rng.NewPCG(1, rng.Training, 0)
	for range 2000 {
		var v [6]vector
		for i := range v {
			for j := range width {
				if random.Below(4) > 0 { // zeros probe the rectifier's corner
					v[i][j] = float32(random.Normal())
				}
			}
		}
		x, y := float32(random.Normal()), float32(random.Normal())
		if got, want := activate(&v[0], &v[1], &v[2], &v[3], &v[4], &v[5]), plainActivate(&v[0], &v[1], &v[2], &v[3], &v[4], &v[5]); got != want {
			t.Fatalf("activate gave %v, want %v", got, want)
		}
		got, want := v, v
		addScaled(&got[0], &v[1], x)
		plainAddScaled(&want[0], &v[1], x)
		mix(&got[1], &v[2], &v[3], &v[4], x, y)
		plainMix(&want[1], &v[2], &v[3], &v[4], x, y)
		rectify(&got[2], &got[3], &v[5])
		plainRectify(&want[2], &want[3], &v[5])
		if got != want {
			t.Fatalf("got\n%v, want\n%v", got, want)
		}
	}
}
