package playout

import (
	"math/bits"

	"freightbid/soa"
)

// MaxPairs is how many pairs can be played together.
const MaxPairs = 5

// branch is one side of a pair while it is played. The kernel books the jobs that it
// settles, and leaves the hit of any other.
type branch struct {
	pair   *Pair
	hit    hit
	served int32
	earned float64

	// In a pair's first branch, an x86 kernel keeps here the address of the job's two
	// markets, and both hits, from its scans to its moves.
	markets, hits uint64 //nolint:unused // but by assembly
}

// hit is a kernel's answer: the best truck's finish above its entry in the order column.
type hit uint32

const (
	// noHit and above mean that no truck can serve the job.
	noHit = hit(laneNever) << 16
	// deferred stands for the answers that a scan of pairs leaves to Go: those for a
	// large market, or a job that needs the whole rule.
	deferred = noHit - 1
)

func (h hit) finish() Ticks { return Ticks(h >> 16) }

// Player plays pairs, on a kernel.
type Player struct {
	branches [2 * MaxPairs]branch // those of a pair lie together
	query    query                // of the job in hand, if it needs one
	keys     []uint64             // a buffer of choosePlainly
	kernel
}

// Use chooses the kernel, for pairs that play under some rules.
func (p *Player) Use(k soa.Kernel, rules soa.Rules) { p.kernel = kernelsFor(k)[timelineOf(rules).rule] }

// makeJobs derives a pair's jobs from its offers.
func (p *Player) makeJobs(pair *Pair) {
	t, n := &pair.Tape, pair.Offers
	if pair.rules.NoWindows && pair.rule == legalRule {
		t.openWindows(n)
	}
	switch p.derive(t, n); {
	case pair.rules.NoHOS:
		t.dropClocks(n)
	case pair.rule == queuedRule:
		t.queueJobs(n)
	}
}

// Play offers each pair's tape to both of its fleets.
func (p *Player) Play(pairs []Pair) {
	// With the longest first, the pairs that still have jobs are always the first n.
	var longestFirst [MaxPairs]*Pair
	for i := range pairs {
		pair := &pairs[i]
		p.makeJobs(pair)
		for ; i > 0 && longestFirst[i-1].Offers < pair.Offers; i-- {
			longestFirst[i] = longestFirst[i-1]
		}
		longestFirst[i] = pair
	}
	branches := p.branches[:2*len(pairs)]
	for i := range branches {
		pair := longestFirst[i/2]
		branches[i] = branch{pair: pair, earned: pair.Earned[i%2]}
	}

	step := 0
	for n := len(pairs); n > 0; n-- {
		var unsure uint64 // without windows, a kernel's miss is not final
		if pairs[0].rules.NoWindows {
			unsure = 1<<(2*n) - 1
		}
		for ; step < longestFirst[n-1].Offers; step++ {
			for left := p.scanPairs(&branches[0], n, step) | unsure; left != 0; left &= left - 1 {
				at := 2*n - 1 - bits.TrailingZeros64(left)
				b, side, i := &branches[at], at&1, uint8(step)
				switch m := &b.pair.markets[b.pair.Tape.origin[i]][side]; {
				case m.n == 0 || b.pair.isHopeless(i):
				case m.n == isLarge:
					p.serveFromLarge(b, side, i)
				default:
					p.serve(b, m, side, i)
				}
			}
		}
	}

	for i, b := range branches {
		b.pair.Earned[i%2] = b.earned
		b.pair.misses[i%2] += b.pair.Offers - int(b.served)
	}
}
