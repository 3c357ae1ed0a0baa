package cli

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEveryCommandHasHelpWithAnExample(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		help := fbb(t, append(strings.Fields(cmd.CommandPath())[1:], "--help")...)
		if cmd.Short == "" || !strings.Contains(help, "Examples:\n") {
			t.Errorf("%s lacks a description or an example:\n%s", cmd.CommandPath(), help)
		}
		if cmd.Run != nil {
			t.Errorf("%s must use RunE", cmd.CommandPath())
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(new(app).rootCommand())
}

func TestMistypedCommandsGetSuggestions(t *testing.T) {
	fbbFails(t, exitBadInput, `did you mean "version"?`, "verison")
	fbbFails(t, exitBadInput, `did you mean "version"?`, "verison", "--preset", "smoke")
	fbbFails(t, exitBadInput, `did you mean "fetch"?`, "data", "fech")
	fbbFails(t, exitBadInput, `did you mean "--help"?`, "version", "--hepl")
	fbbFails(t, exitBadInput, `takes only flags, but found "now"`, "version", "now")
}

func TestVersionAndCompletion(t *testing.T) {
	if got := fbb(t, "version"); !strings.HasPrefix(got, "fbb "+release+"\n") || !strings.Contains(got, "scalar") {
		t.Errorf("version: %q", got)
	}
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		if !strings.Contains(fbb(t, "completion", shell), "__complete") {
			t.Errorf("no completion script for %s", shell)
		}
	}
}

func TestVersionShowsEachVectorPath(t *testing.T) {
	nets := map[string]string{"avx512": "avx", "avx2": "avx", "neon": "neon", "scalar": "scalar"}
	for i, kernel := range kernelNames() {
		want := "fleet kernel: " + kernel + "\nvalue net kernel: " + nets[kernel] + "\n"
		if got := fbb(t, "version", "--kernel", kernel); !strings.Contains(got, want) || i == 0 && got != fbb(t, "version") {
			t.Errorf("with --kernel %s: %q", kernel, got)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestFailureToPrintIsAFailure(t *testing.T) {
	a := app{args: []string{"fbb", "version"}, stdout: fullDisk{}, stderr: io.Discard}
	if status := a.execute(t.Context()); status != exitFailure {
		t.Errorf("exit status %d", status)
	}
}
