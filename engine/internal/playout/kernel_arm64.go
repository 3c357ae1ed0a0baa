//go:build !purego

package playout

import "freightbid/soa"

func kernelFor(k soa.Kernel) kernel {
	if k == soa.NEON {
		return kernel{deriveNEON, scanPairsNEON, scanOneRestNEON, scanGeneralNEON}
	}
	return scalarKernel()
}

func deriveNEON(job *Tape, n int)
func scanPairsNEON(branches *branch, n, step int) uint64
func scanOneRestNEON(free *uint16, stride, n int, job *Tape, step int) hit
func scanGeneralNEON(free *uint16, stride, n int, job *query) hit
