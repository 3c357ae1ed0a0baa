// Package cli is the fbb command line. A program of your own gets all of it,
// with your policies beside the built-in ones, by calling [Main].
package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"

	"freightbid/internal/fault"
	"freightbid/policy"
)

// The exit statuses.
const (
	exitSuccess  = 0
	exitFailure  = 1
	exitBadInput = 2
)

// Main runs the command line in os.Args and exits. The given policies can be
// named in --policies, and join the default list.
func Main(policies ...policy.Spec) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
	a := app{
		args: os.Args, stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr, policies: policies,
		limitThreads: func(n int) {
			if n < runtime.GOMAXPROCS(0) {
				runtime.GOMAXPROCS(n)
			}
		},
	}
	os.Exit(a.execute(ctx))
}

// app is one invocation: all that a command may use of its process.
type app struct {
	args           []string // with the program's name first
	stdin          io.Reader
	stdout, stderr io.Writer
	policies       []policy.Spec // the user's own
	limitThreads   func(n int)

	started        bool      // the command line was understood, and a command began
	formerDefaults bool      // see formerDefaultsFlag
	shown          *progress // the latest
}

// execute runs the command line and returns the exit status.
func (a *app) execute(ctx context.Context) int {
	cmd, err := a.dispatch(ctx)
	err = a.resumeAsBegun(ctx, cmd, err)
	switch {
	case err == nil:
		return exitSuccess
	case !a.started:
		fmt.Fprintf(a.stderr, "fbb: %v\nSee '%s --help'.\n", err, cmd.CommandPath())
		return exitBadInput
	case ctx.Err() != nil:
		fmt.Fprintln(a.stderr, "fbb: interrupted")
		return exitFailure
	}
	fmt.Fprintf(a.stderr, "fbb: %v\n", err)
	if fault.IsInput(err) {
		return exitBadInput
	}
	return exitFailure
}

func (a *app) dispatch(ctx context.Context) (*cobra.Command, error) {
	stdout := &checkedWriter{Writer: a.stdout}
	root := a.rootCommand()
	root.SetArgs(a.args[1:])
	root.SetIn(a.stdin)
	root.SetOut(stdout)
	root.SetErr(a.stderr)
	cmd, err := root.ExecuteContextC(ctx)
	return cmd, cmp.Or(err, stdout.err)
}

// checkedWriter remembers a failed write, so that commands can print their
// results to cmd.OutOrStdout without checking each one.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	if err != nil && w.err == nil {
		w.err = err
	}
	return n, err
}
