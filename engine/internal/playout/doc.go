// Package playout plays the teacher's futures, where a rollout spends nearly all its
// time. It gives the results of [soa.Play] to the bit, several times sooner, by
// using what is special about a future:
//
//   - It is short, so times fit 16 bits when counted from an epoch (pair.go).
//   - Nobody asks which truck served a job, so trucks have no ids, and one that stays
//     in its market is changed where it lies (market.go).
//   - Its tenders come from the benchmark's distributions, so nearly all can hold
//     only one rest, which has a much shorter rule (tape.go).
//   - Futures are independent, so one call of a kernel takes a step in several, and
//     the processor overlaps them (play.go).
//   - In a large market, few trucks are within reach of any one job (large.go, search.go).
//
// It knows only the benchmark's schedule rule, with time windows.
package playout
