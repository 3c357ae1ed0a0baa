//go:build !purego

package road

import "freightbid/soa"

func scan(k soa.Kernel, b *block, q *query) hit {
	switch k {
	case soa.AVX512:
		return scanAVX512(b, q)
	case soa.AVX2:
		return scanAVX2(b, q)
	}
	return scanScalar(b, q)
}

// These equal scanScalar.

//go:noescape
func scanAVX512(b *block, job *query) hit

//go:noescape
func scanAVX2(b *block, job *query) hit
