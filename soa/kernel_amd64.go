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

func (k Kernel) scanPairs(tasks []task, step int) {
	switch k {
	case AVX512:
		scanPairsAVX512(&tasks[0], len(tasks), step)
	case AVX2:
		scanPairsAVX2(&tasks[0], len(tasks), step)
	default:
		scanPairsScalar(tasks, step)
	}
}

// These equal scanScalar and, for n of one or more, scanPairsScalar.

//go:noescape
func scanAVX512(b *block, q *query) hit

//go:noescape
func scanAVX2(b *block, q *query) hit

//go:noescape
func scanPairsAVX512(tasks *task, n, step int)

//go:noescape
func scanPairsAVX2(tasks *task, n, step int)
