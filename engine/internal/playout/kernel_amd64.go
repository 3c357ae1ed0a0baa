//go:build !purego

package playout

import "freightbid/soa"

func kernelFor(k soa.Kernel) kernel {
	if k == soa.AVX512 {
		return kernel{deriveAVX512, scanPairsAVX512, scanOneRestAVX512, scanGeneralAVX512}
	}
	if k == soa.AVX2 {
		return kernel{deriveAVX2, scanPairsAVX2, scanOneRestAVX2, scanGeneralAVX2}
	}
	return scalarKernel()
}

func deriveAVX512(job *Tape, n int)
func scanPairsAVX512(branches *branch, n, step int) uint64
func scanOneRestAVX512(free *uint16, stride, n int, job *Tape, step int) hit
func scanGeneralAVX512(free *uint16, stride, n int, job *query) hit

func deriveAVX2(job *Tape, n int)
func scanPairsAVX2(branches *branch, n, step int) uint64
func scanOneRestAVX2(free *uint16, stride, n int, job *Tape, step int) hit
func scanGeneralAVX2(free *uint16, stride, n int, job *query) hit
