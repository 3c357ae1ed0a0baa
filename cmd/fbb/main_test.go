package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// asProgram, if set, makes the test binary behave as fbb. So does a command's name
// as its first argument, for Slurm's jobs may get no variables.
const asProgram = "FBB_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" || len(os.Args) > 1 && !strings.HasPrefix(os.Args[1], "-") {
		main()
	}
	m.Run()
}

// command returns a real fbb process, not yet started, for a command line that is
// split at its spaces and further arguments.
func command(t *testing.T, line string, more ...string) *exec.Cmd {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), self, append(strings.Fields(line), more...)...)
	cmd.Env = append(os.Environ(), asProgram+"=1")
	return cmd
}

// succeed runs a process that must succeed, and returns all that it printed.
func succeed(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, out)
	}
	return string(out)
}

func TestExitStatus(t *testing.T) {
	for line, want := range map[string]int{"version": 0, "run --preset nonesuch": 2} {
		cmd := command(t, line)
		if out, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != want {
			t.Errorf("fbb %s: exit status %d, want %d\n%s", line, cmd.ProcessState.ExitCode(), want, out)
		}
	}
}
