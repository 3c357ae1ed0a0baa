// Package child talks to another program line by line. Whatever the program
// does, every call returns in time, and ending it also ends what it started.
package child

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

const (
	maxLineBytes = 1 << 16
	// drainTime is how long a pipe is still read after the program has gone.
	// Only a process that left its group can keep one open that long.
	drainTime = time.Second
)

var errTimeout = errors.New("timed out")

// Options says how to run a program.
type Options struct {
	Args    []string      // the program and its arguments
	Timeout time.Duration // for each call; zero is no limit
	Stderr  io.Writer     // gets the start of the program's stderr
}

// Process is a running program. It is for one goroutine, which must call Close.
type Process struct {
	timeout        time.Duration
	stdin, stdout  *os.File
	lines          *bufio.Reader
	stderr         *stderrLog
	ctx            context.Context // ends, with the reason, when the program must
	stop           context.CancelCauseFunc
	watchdog       *time.Timer
	exited, closed chan struct{}
	exit           error // valid after exited
}

// Start starts a program, which is killed when ctx ends.
func Start(ctx context.Context, options Options) (*Process, error) {
	cmd := exec.Command(options.Args[0], options.Args[1:]...)
	ours, theirs, err := pipes()
	if err != nil {
		return nil, err
	}
	defer closeAll(theirs[:])
	cmd.Stdin, cmd.Stdout, cmd.Stderr = theirs[0], theirs[1], theirs[2]
	killGroup, err := startGroup(cmd)
	if err != nil {
		closeAll(ours[:])
		return nil, err
	}
	p := &Process{
		timeout: options.Timeout, stdin: ours[0], stdout: ours[1],
		lines: bufio.NewReaderSize(ours[1], maxLineBytes), stderr: logStderr(ours[2], options.Stderr),
		exited: make(chan struct{}), closed: make(chan struct{}),
	}
	p.ctx, p.stop = context.WithCancelCause(ctx)
	p.watchdog = time.AfterFunc(time.Hour, func() { p.stop(errTimeout) })
	p.watchdog.Stop()
	go p.supervise(cmd, sync.OnceFunc(killGroup), ours[:])
	return p, nil
}

// supervise kills the group when the program exits or must end, and then makes
// sure that no read or write stays blocked.
func (p *Process) supervise(cmd *exec.Cmd, killGroup func(), ours []*os.File) {
	context.AfterFunc(p.ctx, killGroup)
	p.exit = cmd.Wait()
	killGroup()
	close(p.exited)
	deadline := time.AfterFunc(drainTime, func() { closeAll(ours) })
	<-p.stderr.done
	<-p.ctx.Done()
	deadline.Stop()
	closeAll(ours)
	close(p.closed)
}

// Ask sends a message and returns the one line that answers it, which is valid
// until the next call.
func (p *Process) Ask(message []byte) ([]byte, error) {
	defer p.watch()()
	// A write fails if the program has gone. What it printed or how it exited
	// then says more than a broken pipe does.
	_, _ = p.stdin.Write(message)
	line, err := p.lines.ReadSlice('\n')
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		return nil, p.Fail("wrote over %d bytes without ending the line: %s", maxLineBytes, Quote(line))
	case err != nil:
		return nil, p.silence(line)
	}
	return bytes.TrimSpace(line), nil
}

// Unasked returns what the program has already written beyond its last answer.
func (p *Process) Unasked() []byte {
	extra, _ := p.lines.Peek(p.lines.Buffered())
	return bytes.TrimSpace(extra)
}

// silence explains why no whole line came.
func (p *Process) silence(partial []byte) error {
	written := ""
	if len(partial) > 0 {
		written = fmt.Sprintf(" (it wrote %s and no newline)", Quote(partial))
	}
	select {
	case <-p.exited:
	case <-time.After(drainTime):
		return p.Fail("closed its stdout without answering%s", written)
	}
	switch {
	case errors.Is(context.Cause(p.ctx), errTimeout):
		return p.Fail("gave no answer within %v%s; it must flush stdout after each one, and --policy-timeout sets the limit", p.timeout, written)
	case p.exit != nil:
		return p.Fail("ended without answering%s: %v", written, p.exit)
	}
	return p.Fail("ended without answering%s: exit status 0", written)
}

// Finish sends a last message and closes stdin. The program must then exit
// with status 0 and write nothing more.
func (p *Process) Finish(message []byte) error {
	defer p.watch()()
	_, _ = p.stdin.Write(message) // a program may leave without reading it
	_ = p.stdin.Close()
	for {
		line, err := p.lines.ReadSlice('\n')
		if extra := bytes.TrimSpace(line); len(extra) > 0 {
			return p.Fail("wrote %s after its last answer; only tenders are answered", Quote(extra))
		}
		if err != nil {
			break
		}
	}
	<-p.exited
	switch {
	case errors.Is(context.Cause(p.ctx), errTimeout):
		return p.Fail("did not exit within %v of the end of its input", p.timeout)
	case p.exit != nil:
		return p.Fail("failed after its last answer: %v", p.exit)
	}
	return nil
}

// watch starts the time limit, and returns the function that stops it.
func (p *Process) watch() func() bool {
	if p.timeout > 0 {
		p.watchdog.Reset(p.timeout)
	}
	return p.watchdog.Stop
}

// Fail closes the process and returns an error that ends with its last stderr.
// If the caller's context ended first, that is the error: the program is not to blame.
func (p *Process) Fail(format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	interrupted := p.ctx.Err() != nil && !errors.Is(context.Cause(p.ctx), errTimeout)
	p.Close()
	if interrupted {
		return p.ctx.Err()
	}
	return errors.New(message + p.stderr.tail())
}

// Close kills the program and all that it started, and waits for it.
func (p *Process) Close() {
	p.stop(nil)
	<-p.closed
}

// Quote shows the start of a program's output safely.
func Quote(output []byte) string {
	const limit = 200
	if len(output) > limit {
		return fmt.Sprintf("%#q...", output[:limit])
	}
	return fmt.Sprintf("%#q", output)
}

// pipes returns both ends of stdin, stdout and stderr. Those of os/exec would
// tie waiting for the program to waiting for whoever inherited them.
func pipes() (ours, theirs [3]*os.File, err error) {
	for i := range ours {
		if ours[i], theirs[i], err = os.Pipe(); err != nil {
			closeAll(ours[:i])
			closeAll(theirs[:i])
			return ours, theirs, err
		}
	}
	ours[0], theirs[0] = theirs[0], ours[0]
	return ours, theirs, nil
}

func closeAll(files []*os.File) {
	for _, f := range files {
		_ = f.Close()
	}
}
