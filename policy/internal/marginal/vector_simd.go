//go:build (amd64 || arm64) && !purego

package marginal

// Each of these equals the method of arithmetic that it is named after.

//go:noescape
func addSIMD(v, u *vector, times float32)

//go:noescape
func addTermsSIMD(to, from *vector, terms *term, n int)

//go:noescape
func addCountsSIMD(v *vector, rows *[bins]vector, counts *[bins]int32, scale float32)

//go:noescape
func spreadCountsSIMD(rows *[bins]vector, v *vector, counts *[bins]int32, scale float32)

//go:noescape
func mixSIMD(into, base, u, v *vector, timesU, timesV float32)

//go:noescape
func activateSIMD(p, q, r, s, t, out *vector) float32

//go:noescape
func rectifySIMD(hidden, slope, out *vector)

//go:noescape
func adamSIMD(row, mean, square, gradient *vector, step *adamStep)
