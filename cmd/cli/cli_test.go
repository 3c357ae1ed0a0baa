package cli

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
	"freightbid/policy"
)

// invocation is a command line to run inside the test's process.
type invocation struct {
	ctx      context.Context // the test's if nil
	stdin    io.Reader       // empty if nil
	policies []policy.Spec
}

type outcome struct {
	status         int
	stdout, stderr string
}

func (i invocation) run(t testing.TB, args ...string) outcome {
	t.Helper()
	if i.ctx == nil {
		i.ctx = t.Context()
	}
	if i.stdin == nil {
		i.stdin = strings.NewReader("")
	}
	var stdout, stderr bytes.Buffer
	a := app{
		args: append([]string{"fbb"}, args...), stdin: i.stdin, stdout: &stdout, stderr: &stderr,
		policies: i.policies, limitThreads: func(int) {},
	}
	status := a.execute(i.ctx)
	return outcome{status, stdout.String(), stderr.String()}
}

// fbb runs a command line that must succeed, and returns its stdout.
func fbb(t testing.TB, args ...string) string {
	t.Helper()
	o := invocation{}.run(t, args...)
	if o.status != exitSuccess {
		t.Fatalf("fbb %s: exit status %d\n%s", strings.Join(args, " "), o.status, o.stderr)
	}
	return o.stdout
}

// fbbFails runs a command line that must exit with a status and a message on stderr.
func fbbFails(t testing.TB, status int, message string, args ...string) {
	t.Helper()
	o := invocation{}.run(t, args...)
	if o.status != status || !strings.Contains(o.stderr, message) {
		t.Errorf("fbb %s: exit status %d with %q, want %d with %q", strings.Join(args, " "), o.status, o.stderr, status, message)
	}
}

// asGolden splits a command line at its spaces, and adds further arguments and
// the flags with which every golden file was made.
func asGolden(t testing.TB, line string, more ...string) []string {
	t.Helper()
	return slices.Concat(strings.Fields(line), more, []string{"--mode", "reference", "--data", sharedtest.Path(t, "data")})
}

// says checks that a command's output has some phrases, however wide its columns are.
func says(t testing.TB, output string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.Join(strings.Fields(output), " "), phrase) {
			t.Errorf("%q is missing from:\n%s", phrase, output)
		}
	}
}
