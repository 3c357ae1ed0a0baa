//go:build !purego

package playout

import "freightbid/soa"

func kernelFor(k soa.Kernel) kernel {
	if k == soa.AVX512 {
		return kernel{scanPairsAVX512, scanOneRestAVX512, scanGeneralAVX512}
	}
	if k == soa.AVX2 {
		return kernel{scanPairsAVX2, scanOneRestAVX2, scanGeneralAVX2}
	}
	return scalarKernel()
}

func scanPairsAVX512(tasks *task, n, step int) uint64
func scanOneRestAVX512(free *int16, stride, n int, job *job) hit
func scanGeneralAVX512(free *int16, stride, n int, job *query) hit

func scanPairsAVX2(tasks *task, n, step int) uint64
func scanOneRestAVX2(free *int16, stride, n int, job *job) hit
func scanGeneralAVX2(free *int16, stride, n int, job *query) hit
