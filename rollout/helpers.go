package rollout

import (
	"runtime"
	"sync/atomic"
	"time"

	"freightbid/engine"
)

// Waking a goroutine takes about as long as a paper-sized decision. So a helper that has
// played its share watches for the next decision, and ends if none comes within patience.
const patience = 200 * time.Microsecond

// helper is a share of one decision's futures, for whichever goroutine claims it first.
type helper struct {
	state    *engine.State
	from, to int
	watch    func() // made once, so that starting it allocates nothing
	progress atomic.Int32
	watching atomic.Bool
}

// The progress of a share.
const (
	done = iota
	offered
	claimed
)

func (t *Teacher) playInParallel(s *engine.State, workers int) {
	for len(t.workers) < workers {
		w := new(worker)
		w.watch, t.workers = func() { t.watch(w) }, append(t.workers, w)
	}
	// The deciding goroutine takes the first share, and the larger if they differ.
	end := func(i int) int { return (i*len(t.values) + workers - 1) / workers }
	helpers := t.workers[1:workers]
	for i, w := range helpers {
		w.state, w.from, w.to = s, end(i+1), end(i+2)
		if w.progress.Store(offered); w.watching.CompareAndSwap(false, true) {
			go w.watch()
		}
	}
	t.play(s, t.workers[0], 0, end(1))
	for _, w := range helpers {
		t.claim(w) // if its goroutine is late
	}
	for _, w := range helpers {
		for turn := 1; w.progress.Load() != done; turn++ {
			yieldAt(turn)
		}
	}
}

func (t *Teacher) claim(w *worker) bool {
	mine := w.progress.Load() == offered && w.progress.CompareAndSwap(offered, claimed)
	if mine {
		t.play(w.state, w, w.from, w.to)
		w.progress.Store(done)
	}
	return mine
}

func (t *Teacher) watch(w *worker) {
	defer w.watching.Store(false)
	for turn, last := 1, time.Now(); ; turn++ {
		if t.claim(w) {
			last = time.Now()
		} else if yieldAt(turn) && time.Since(last) > patience {
			return
		}
	}
}

// yieldAt lets other goroutines run every few microseconds of a wait, and reports whether it did.
func yieldAt(turn int) bool {
	if turn%8192 != 0 {
		return false
	}
	runtime.Gosched()
	return true
}
