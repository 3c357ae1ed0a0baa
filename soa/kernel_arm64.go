//go:build !purego

package soa

// Go requires NEON of every arm64 processor.
func vectorKernels() []Kernel { return []Kernel{NEON} }

func (k Kernel) scan(b *block, q *query) hit {
	if k == NEON {
		return scanNEON(b, q)
	}
	return scanScalar(b, q)
}

// scanNEON equals scanScalar.
//
//go:noescape
func scanNEON(b *block, job *query) hit

func (k Kernel) scanLegal(b *legalBlock, q *legalQuery) hit {
	if k == NEON {
		return scanLegalNEON(b, q)
	}
	return scanLegalScalar(b, q)
}

// These equal scanLegalScalar.

//go:noescape
func scanLegalNEON(b *legalBlock, job *legalQuery) hit

func (k Kernel) scanSoonest(b *block, l *limits) hit {
	if k == NEON {
		return scanSoonestNEON(b, l)
	}
	return scanSoonestScalar(b, l)
}

//go:noescape
func scanSoonestNEON(b *block, job *limits) hit
