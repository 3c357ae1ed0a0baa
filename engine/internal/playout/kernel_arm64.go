//go:build !purego

package playout

import "freightbid/soa"

func kernelsFor(k soa.Kernel) kernels {
	if k == soa.NEON {
		return kernels{
			kernel{deriveNEON, scanPairsNEON, scanOneRestNEON, scanGeneralNEON},
			kernel{deriveLegalNEON, scanLegalPairsNEON, scanLegalNEON, nil},
			kernel{deriveNEON, scanQueuedPairsNEON, scanQueuedNEON, nil},
		}
	}
	return scalarKernels()
}

func deriveNEON(job *Tape, n int)
func scanPairsNEON(branches *branch, n, step int) uint64
func scanOneRestNEON(free *uint16, stride, n int, job *Tape, step int) hit
func scanGeneralNEON(free *uint16, stride, n int, job *query) hit
func deriveLegalNEON(job *Tape, n int)
func scanLegalPairsNEON(branches *branch, n, step int) uint64
func scanLegalNEON(free *uint16, stride, n int, job *Tape, step int) hit
func scanQueuedPairsNEON(branches *branch, n, step int) uint64
func scanQueuedNEON(free *uint16, stride, n int, job *Tape, step int) hit
