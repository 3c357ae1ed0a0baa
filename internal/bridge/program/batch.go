package program

import (
	"bufio"
	"context"
	"encoding/binary"
	"io"
	"math"
	"slices"
	"sync"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/fault"
	"freightbid/policy"
)

// Batch returns the policy that has one of the host's functions score the tenders of all its
// episodes at once. With a variant it is the surrogate of a cascade.
func (h *Host) Batch(name string, function uint32, cascade *policy.Variant) policy.Spec {
	var batches sync.Map // by model, since the features differ
	spec := policy.Spec{Name: name, Traits: policy.Batched, New: func(_ context.Context, setup *policy.Setup, _ policy.Variant) (_ engine.Policy, err error) {
		model := setup.Model()
		shared, _ := batches.LoadOrStore(model, &batch{host: h, function: function})
		m := &member{batch: shared.(*batch), observer: observation.New(model, observation.DefaultCandidates, nil), scored: make(chan error, 1)}
		m.policy = engine.PolicyFunc(m.ask)
		if cascade != nil {
			if m.policy, err = setup.Cascade(m.policy, *cascade); err != nil {
				return nil, err
			}
		}
		m.join(1)
		return m, nil
	}}
	if cascade != nil {
		spec.Traits |= policy.Samples | policy.RollsOut | policy.UsesTeacher
	}
	return spec
}

// batch is the episodes of one function in one model. The last of them to ask sends for all.
type batch struct {
	host     *Host
	function uint32

	mutex        sync.Mutex
	members      int
	waiting      []*member
	rows, scores []byte
}

// member is one episode of a batch.
type member struct {
	*batch
	policy   engine.Policy
	observer *observation.Observer
	score    float64
	scored   chan error
}

func (m *member) Decide(s *engine.State) (engine.Decision, error) { return m.policy.Decide(s) }

func (m *member) Close() error {
	m.join(-1)
	return nil
}

// BreakEven is unknown for the function, whose score need not follow the price.
func (m *member) BreakEven(t *engine.Tender, d engine.Decision) engine.Dollars {
	if d.Stage == engine.Rollout {
		return t.Price - d.Score
	}
	return engine.Dollars(math.NaN())
}

func (m *member) ask(s *engine.State) (engine.Decision, error) {
	m.observer.Observe(s, true)
	m.mutex.Lock()
	m.waiting = append(m.waiting, m)
	m.sendIfFull()
	m.mutex.Unlock()
	switch err := <-m.scored; {
	case err != nil:
		return engine.Decision{}, err
	case math.IsNaN(m.score):
		return engine.Decision{}, fault.Inputf("the function's score is NaN; expected dollars, or an infinity")
	case !s.Feasible():
		return engine.Decision{Score: engine.Dollars(math.Inf(-1)), Stage: engine.Guard}, nil
	}
	return engine.Decision{Accept: m.score >= 0, Score: engine.Dollars(m.score), Stage: engine.Surrogate}, nil
}

func (b *batch) join(members int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.members += members
	b.sendIfFull()
}

func (b *batch) sendIfFull() {
	n := len(b.waiting)
	if n == 0 || n < b.members {
		return
	}
	b.rows, b.scores = b.rows[:0], slices.Grow(b.scores[:0], 8*n)[:8*n]
	for _, m := range b.waiting {
		b.rows = append(b.rows, m.observer.Bytes...)
	}
	err := b.host.ask(askBatch, b.function, uint32(n), nil, b.rows, func(in *bufio.Reader) error {
		_, err := io.ReadFull(in, b.scores)
		return err
	})
	for i, m := range b.waiting {
		m.score = math.Float64frombits(binary.LittleEndian.Uint64(b.scores[8*i:]))
		m.scored <- err
	}
	b.waiting = b.waiting[:0]
}
