package marginal

// width is the number of hidden units, a multiple of lanes.
const width, lanes = 32, 8

// vector is one number for each hidden unit.
//
// The functions in this file define the arithmetic. Their assembly does the same
// operations in the same order, so it gives the same bits.
type vector [width]float32

// add adds a multiple of u.
func (v *vector) add(u *vector, times float32) { addScaled(v, u, times) }

func plainAddScaled(v, u *vector, times float32) {
	for i := range v {
		v[i] += float32(u[i] * times)
	}
}

func plainMix(into, base, u, v *vector, timesU, timesV float32) {
	for i := range into {
		into[i] = base[i] + float32(u[i]*timesU) + float32(v[i]*timesV)
	}
}

// plainActivate sums five rows, rectifies the sum and weighs it by out. The
// rectifier keeps the negative side, which is the cheaper one in Go.
func plainActivate(a, b, c, d, e, out *vector) float32 {
	var sum [lanes]float32
	for i := range out {
		sum[i%lanes] += float32(min(a[i]+b[i]+c[i]+d[i]+e[i], 0) * out[i])
	}
	return ((sum[0] + sum[4]) + (sum[2] + sum[6])) + ((sum[1] + sum[5]) + (sum[3] + sum[7]))
}

// plainRectify rectifies hidden, and gives slope the weights of its active units.
func plainRectify(hidden, slope, out *vector) {
	for i, h := range hidden {
		if slope[i] = out[i]; h >= 0 {
			hidden[i], slope[i] = 0, 0
		}
	}
}
