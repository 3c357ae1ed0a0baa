// Package playout plays the teacher's futures in the markets model, where a rollout spends
// nearly all its time. It gives the results of [soa.Fleet.Best] and [soa.Fleet.Apply] to the
// bit, under any rules on ticks, by using what is special about a future:
//
//   - It is short, so times fit 16 bits when counted from an epoch (pair.go).
//   - Nobody asks which truck served a job, so trucks have no ids, and one that stays
//     in its market is changed where it lies (market.go).
//   - Nearly all of its jobs can hold only one rest, which has a much shorter rule
//     (tape.go; legal.go for the legal hours, and queued.go without windows). The others
//     take the whole rule, or the plain one (plain.go).
//   - Futures are independent, so one call of a kernel takes a step in several, and
//     the processor overlaps them (play.go).
//   - In a large market, few trucks are within reach of any one job (large.go, search.go).
package playout
