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

func (k Kernel) scanShortHauls(first, second *legalBlock, q *legalQuery) uint64 {
	if k == NEON {
		return scanShortHaulsNEON(first, second, q)
	}
	return scanShortHaulsScalar(first, second, q)
}

// These equal scanLegalScalar and scanShortHaulsScalar.

//go:noescape
func scanLegalNEON(b *legalBlock, job *legalQuery) hit

//go:noescape
func scanShortHaulsNEON(first, second *legalBlock, job *legalQuery) uint64
