package marginal

import "freightbid/internal/numeric/rng"

const (
	// replayLength is the examples that are kept: those of about 20 episodes of 70 trucks.
	// Older targets come from too different a net, and slow the learning.
	replayLength = 30_000
	minibatch    = 512 // examples behind one step
)

// replay keeps the latest examples, so that a step can draw on many episodes and all
// their hours (Lin, 1992).
type replay struct {
	examples []example
	oldest   int
	owed     int // draws: one for each example added
	random   rng.PCG
}

func newReplay() *replay { return &replay{random: rng.NewPCG(1, rng.Training, 0)} }

func (r *replay) add(samples []sample) {
	for i := range samples {
		if len(r.examples) < replayLength {
			r.examples = append(r.examples, samples[i].example)
			continue
		}
		r.examples[r.oldest] = samples[i].example
		r.oldest = (r.oldest + 1) % replayLength
	}
	r.owed += len(samples)
}

// teach takes the steps that the examples added since its last call have earned.
func (r *replay) teach(o *optimiser, g *gradient, rate float32) {
	for ; r.owed >= minibatch; r.owed -= minibatch {
		g.reset()
		for range minibatch {
			g.addExample(&r.examples[r.random.Below(len(r.examples))])
		}
		o.step(g.sum, rate)
	}
}
