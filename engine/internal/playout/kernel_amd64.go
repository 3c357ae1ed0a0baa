//go:build !purego

package playout

import "freightbid/soa"

func kernelsFor(k soa.Kernel) kernels {
	if k == soa.AVX512 {
		return kernels{
			kernel{deriveAVX512, scanPairsAVX512, scanOneRestAVX512, scanGeneralAVX512},
			kernel{deriveLegalAVX512, scanLegalPairsAVX512, scanLegalAVX512, nil},
			kernel{deriveAVX512, scanQueuedPairsAVX512, scanQueuedAVX512, nil},
		}
	}
	if k == soa.AVX2 {
		return kernels{
			kernel{deriveAVX2, scanPairsAVX2, scanOneRestAVX2, scanGeneralAVX2},
			kernel{deriveLegalAVX2, scanLegalPairsAVX2, scanLegalAVX2, nil},
			kernel{deriveAVX2, scanQueuedPairsAVX2, scanQueuedAVX2, nil},
		}
	}
	return scalarKernels()
}

func deriveAVX512(job *Tape, n int)
func scanPairsAVX512(branches *branch, n, step int) uint64
func scanOneRestAVX512(free *uint16, stride, n int, job *Tape, step int) hit
func scanGeneralAVX512(free *uint16, stride, n int, job *query) hit
func deriveLegalAVX512(job *Tape, n int)
func scanLegalPairsAVX512(branches *branch, n, step int) uint64
func scanLegalAVX512(free *uint16, stride, n int, job *Tape, step int) hit
func scanQueuedPairsAVX512(branches *branch, n, step int) uint64
func scanQueuedAVX512(free *uint16, stride, n int, job *Tape, step int) hit

func deriveAVX2(job *Tape, n int)
func scanPairsAVX2(branches *branch, n, step int) uint64
func scanOneRestAVX2(free *uint16, stride, n int, job *Tape, step int) hit
func scanGeneralAVX2(free *uint16, stride, n int, job *query) hit
func deriveLegalAVX2(job *Tape, n int)
func scanLegalPairsAVX2(branches *branch, n, step int) uint64
func scanLegalAVX2(free *uint16, stride, n int, job *Tape, step int) hit
func scanQueuedPairsAVX2(branches *branch, n, step int) uint64
func scanQueuedAVX2(free *uint16, stride, n int, job *Tape, step int) hit
