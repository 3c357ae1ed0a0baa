//go:build !purego

package marginal

import "github.com/klauspost/cpuid/v2"

// hasAVX is read by the assembly, which without it jumps to the plain functions.
var hasAVX = cpuid.CPU.Supports(cpuid.AVX) //nolint:unused // see above

//go:noescape
func addScaled(v, u *vector, times float32)

//go:noescape
func mix(into, base, u, v *vector, timesU, timesV float32)

//go:noescape
func activate(a, b, c, d, e, out *vector) float32

//go:noescape
func rectify(hidden, slope, out *vector)
