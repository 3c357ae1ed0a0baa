//go:build !purego

package road

import "freightbid/soa"

func scan(k soa.Kernel, b *block, q *query) hit {
	if k == soa.NEON {
		return scanNEON(b, q)
	}
	return scanScalar(b, q)
}

// scanNEON equals scanScalar.
//
//go:noescape
func scanNEON(b *block, job *query) hit
