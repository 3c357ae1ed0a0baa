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

// These equal scanLegalScalar.

//go:noescape
func scanLegalAVX512(b *legalBlock, job *legalQuery) hit

//go:noescape
func scanLegalAVX2(b *legalBlock, job *legalQuery) hit

func (k Kernel) scanSoonest(b *block, l *limits) hit {
	switch k {
	case AVX512:
		return scanSoonestAVX512(b, l)
	case AVX2:
		return scanSoonestAVX2(b, l)
	}
	return scanSoonestScalar(b, l)
}

// These equal scanSoonestScalar.

//go:noescape
func scanSoonestAVX512(b *block, job *limits) hit

//go:noescape
func scanSoonestAVX2(b *block, job *limits) hit
