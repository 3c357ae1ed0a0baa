//go:build !purego

package playout

import "freightbid/soa"

func kernelFor(k soa.Kernel) kernel {
	if k == soa.NEON {
		return kernel{scanPairsNEON, scanOneRestNEON, scanGeneralNEON}
	}
	return scalarKernel()
}

func scanPairsNEON(tasks *task, n, step int) uint64
func scanOneRestNEON(free *int16, stride, n int, job *job) hit
func scanGeneralNEON(free *int16, stride, n int, job *query) hit
