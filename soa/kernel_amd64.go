//go:build !purego

package soa

import (
	"github.com/klauspost/cpuid/v2"

	"freightbid/internal/host/processor"
)

func vectorKernels() (kernels []Kernel) {
	if processor.Supports(cpuid.AVX512F) && processor.Supports(cpuid.AVX512BW) {
		kernels = append(kernels, AVX512)
	}
	if processor.Supports(cpuid.AVX2) {
		kernels = append(kernels, AVX2)
	}
	return kernels
}

func (k Kernel) scan(b *block, q *query) hit {
	switch k {
	case AVX512:
		return scanAVX512(b, q)
	case AVX2:
		return scanAVX2(b, q)
	}
	return scanScalar(b, q)
}

// These equal scanScalar.

//go:noescape
func scanAVX512(b *block, job *query) hit

//go:noescape
func scanAVX2(b *block, job *query) hit

func (k Kernel) scanLegal(b *legalBlock, q *legalQuery) hit {
	switch k {
	case AVX512:
		return scanLegalAVX512(b, q)
	case AVX2:
		return scanLegalAVX2(b, q)
	}
	return scanLegalScalar(b, q)
}

func (k Kernel) scanShortHauls(first, second *legalBlock, q *legalQuery) uint64 {
	switch k {
	case AVX512:
		return scanShortHaulsAVX512(first, second, q)
	case AVX2:
		return scanShortHaulsAVX2(first, second, q)
	}
	return scanShortHaulsScalar(first, second, q)
}

// These equal scanLegalScalar and scanShortHaulsScalar.

//go:noescape
func scanLegalAVX512(b *legalBlock, job *legalQuery) hit

//go:noescape
func scanShortHaulsAVX512(first, second *legalBlock, job *legalQuery) uint64

//go:noescape
func scanLegalAVX2(b *legalBlock, job *legalQuery) hit

//go:noescape
func scanShortHaulsAVX2(first, second *legalBlock, job *legalQuery) uint64
