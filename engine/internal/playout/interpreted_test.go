package playout

import (
	"testing"

	"freightbid/internal/testing/asmsim"
	"freightbid/soa"
)

// The AVX-512 kernel runs in an interpreter, so that it is tested on any processor.
func TestTheInterpretedAVX512KernelPlaysAsThePlainRuleDoes(t *testing.T) {
	program, err := asmsim.Load("scan_avx512_amd64.s", map[string]int64{
		"rest": int64(rest), "driveLimit": int64(driveLimit), "dutyLimit": int64(dutyLimit), "dutyOverDrive": int64(dutyOverDrive),
		"laneNever": int64(laneNever), "noHit": int64(noHit), "deferred": int64(deferred),
		"smallMarket": smallMarket, "lastBatchedForm": lastBatchedForm, "lastShortForm": lastShortForm,
		"general": general, "never": never, "slots": slots, "slotMask": slotMask, "spareSlot": spareSlot, "zero": zero, "tooLate": tooLate,
		"restart": int64(restart), "breakAfter": int64(breakAfter), "breakTime": int64(breakTime), "legalNever": int64(legalNever), "signBit": signBit,
		"legalEpoch": int64(legalEpoch), "laneWeek": laneWeek, "beyondLaneWeek": int64(beyondLaneWeek), "weekLimit": int64(weekLimit),
	}, branch{}, Pair{}, market{}, Tape{}, query{})
	if err != nil {
		t.Fatal(err)
	}
	forRules(t, 7, func(t *testing.T, rules soa.Rules, seed uint64) {
		call := func(name string, args ...any) uint64 {
			result, err := program.Call(name+"AVX512", args...)
			if err != nil {
				t.Fatal(err)
			}
			return result
		}
		named := func(derive, scanPairs, scanOneRest string) kernel {
			return kernel{
				func(t *Tape, n int) { call(derive, t, n) },
				func(b *branch, n, step int) uint64 { return call(scanPairs, b, n, step) },
				func(free *uint16, stride, n int, t *Tape, step int) hit {
					return hit(call(scanOneRest, free, stride, n, t, step))
				},
				func(free *uint16, stride, n int, q *query) hit { return hit(call("scanGeneral", free, stride, n, q)) },
			}
		}
		all := kernels{
			named("derive", "scanPairs", "scanOneRest"), named("deriveLegal", "scanLegalPairs", "scanLegal"), named("derive", "scanQueuedPairs", "scanQueued"),
		}
		testAgainstThePlainRule(t, all, rules, seed, sizeFor(seed))
	})
}
