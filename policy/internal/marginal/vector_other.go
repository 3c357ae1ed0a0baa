//go:build !amd64 || purego

package marginal

func addScaled(v, u *vector, times float32) { plainAddScaled(v, u, times) }

func mix(into, base, u, v *vector, timesU, timesV float32) {
	plainMix(into, base, u, v, timesU, timesV)
}

func activate(a, b, c, d, e, out *vector) float32 { return plainActivate(a, b, c, d, e, out) }

func rectify(hidden, slope, out *vector) { plainRectify(hidden, slope, out) }
