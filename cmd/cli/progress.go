package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"freightbid/internal/command/run"
	"freightbid/internal/tabular/printtable"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows how far a long job is, and the time left, on stderr. A job that
// ends within moments shows nothing.
type progress struct {
	share atomic.Uint64 // the bits of a float64
	doing atomic.Pointer[string]
	stop  func() // erases the bar; it may be called twice
}

// A bar moves soon and often. Lines in a log come rarely.
const (
	barDelay, barPeriod   = 1500 * time.Millisecond, 200 * time.Millisecond
	lineDelay, linePeriod = 10 * time.Second, 30 * time.Second
)

// startProgress begins to show a job's progress. Call stop before printing anything else.
func (a *app) startProgress(label string) *progress {
	if file, ok := a.stderr.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return showBar(file, label)
	}
	return showLines(a.stderr, label, lineDelay, linePeriod)
}

// set records that done parts of total are finished. Goroutines may call it at once.
func (p *progress) set(done, total int) {
	p.share.Store(math.Float64bits(min(1, float64(done)/float64(max(total, 1)))))
}

func showBar(out io.Writer, label string) *progress {
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(30),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false))
	shown := false
	return watch(barDelay, barPeriod, func(share float64, left string) {
		shown = true
		bar.Describe(label + left)
		_ = bar.Set(min(int(share*steps), steps-1)) // a full bar would freeze
	}, func() {
		if shown {
			_ = bar.Clear()
		}
	})
}

func showLines(out io.Writer, label string, delay, period time.Duration) *progress {
	return watch(delay, period, func(share float64, left string) {
		fmt.Fprintf(out, "%s: %d%%%s\n", label, int(100*share), left)
	}, func() {})
}

func watch(delay, period time.Duration, show func(share float64, left string), erase func()) *progress {
	p, started, stopped := new(progress), time.Now(), make(chan struct{})
	var watcher sync.WaitGroup
	watcher.Go(func() {
		defer erase()
		for wait := delay; ; wait = period {
			select {
			case <-stopped:
				return
			case <-time.After(wait):
				share := math.Float64frombits(p.share.Load())
				left := timeLeft(share, time.Since(started))
				if what := p.doing.Load(); what != nil {
					left += ", at " + printtable.Printable(*what)
				}
				show(share, left)
			}
		}
	})
	p.stop = sync.OnceFunc(func() {
		close(stopped)
		watcher.Wait()
	})
	return p
}

func timeLeft(share float64, elapsed time.Duration) string {
	if share <= 0 {
		return ""
	}
	return ", about " + roughly(elapsed.Seconds()*(1-share)/share) + " left"
}

// roughly words an estimate of a time.
func roughly(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 100:
		return fmt.Sprintf("%.0f s", max(seconds, 1))
	case seconds < 100*minute:
		return fmt.Sprintf("%.0f min", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1f h", seconds/hour)
	}
	return fmt.Sprintf("%.0f days", seconds/day)
}

// watchProgress is startProgress for the packages below the command line.
func (a *app) watchProgress(label string) (set func(done, total int), stop func()) {
	a.shown = a.startProgress(label)
	return a.shown.set, a.shown.stop
}

func (a *app) console() run.Console {
	return run.Console{Notes: a.stderr, Watch: a.watchProgress, Doing: func(what string) { a.shown.doing.Store(&what) }}
}
