package cli

import (
	"bytes"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestProgressShowsTimeLeftOnlyOnLongJobs(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		watchFor := func(start func(*bytes.Buffer) *progress, length time.Duration) string {
			var stderr bytes.Buffer
			p := start(&stderr)
			p.set(1, 4)
			time.Sleep(length)
			p.stop()
			p.stop()
			return stderr.String()
		}
		lines := func(stderr *bytes.Buffer) *progress { return (&app{stderr: stderr}).startProgress("playing") }
		bar := func(stderr *bytes.Buffer) *progress { return showBar(stderr, "playing") }
		if got := watchFor(lines, time.Second) + watchFor(bar, time.Second); got != "" {
			t.Errorf("a short job showed %q", got)
		}
		if got, want := watchFor(lines, time.Minute), "playing: 25%, about 30 s left\nplaying: 25%, about 2 min left\n"; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if got := watchFor(bar, 2*time.Second); !strings.Contains(got, "s left") || !strings.Contains(got, "25%") || !strings.HasSuffix(got, "\r") {
			t.Errorf("the bar, erased at the end: %q", got)
		}
	})
}
