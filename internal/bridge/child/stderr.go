package child

import (
	"io"
	"strings"
	"unicode"
)

const (
	forwardBytes = 1 << 16 // enough for print debugging, and no flood
	tailBytes    = 1 << 11
	tailLines    = 12
)

// stderrLog drains a program's stderr, so that it never blocks on it. It passes
// on the start and remembers the end.
type stderrLog struct {
	forward io.Writer
	room    int
	last    []byte
	done    chan struct{}
}

func logStderr(from io.Reader, forward io.Writer) *stderrLog {
	l := &stderrLog{forward: forward, room: forwardBytes, done: make(chan struct{})}
	go func() {
		defer close(l.done)
		_, _ = io.Copy(l, from) // it ends when the pipe is closed
	}()
	return l
}

func (l *stderrLog) Write(data []byte) (int, error) {
	if l.room >= 0 {
		_, _ = l.forward.Write(data[:min(len(data), l.room)])
		if l.room -= len(data); l.room < 0 {
			_, _ = io.WriteString(l.forward, "\n[the rest of this program's stderr is not shown]\n")
		}
	}
	l.last = append(l.last, data...)
	l.last = l.last[:copy(l.last, l.last[max(0, len(l.last)-tailBytes):])]
	return len(data), nil
}

// tail returns the last lines as the end of an error message, once done is closed.
func (l *stderrLog) tail() string {
	text := strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(l.last)))
	if text == "" {
		return ""
	}
	lines := strings.Split(text, "\n")
	return "\nits last stderr:\n  | " + strings.Join(lines[max(0, len(lines)-tailLines):], "\n  | ")
}
