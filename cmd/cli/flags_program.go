package cli

import (
	"errors"
	"io"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"freightbid/internal/bridge/child"
	"freightbid/internal/bridge/program"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/policy"
)

const defaultPolicyTimeout = 30 * time.Second

// programFlags are the flags of the policies that are other programs.
type programFlags struct {
	definitions []string
	timeout     time.Duration
}

func (f *programFlags) register(cmd *cobra.Command) {
	f.timeout = defaultPolicyTimeout
	cmd.Flags().StringArrayVar(&f.definitions, "policy-cmd", nil,
		"add a policy that is another program, as `NAME=COMMAND`; may be repeated")
	cmd.Flags().Var(checked(&f.timeout, "TIME", timeLimit), "policy-timeout",
		"how long such a program may take over each answer; 0 is no limit")
}

// timeLimit parses a duration, in which a bare number is seconds.
func timeLimit(text string) (time.Duration, error) {
	for _, unit := range []string{"", "s"} {
		if limit, err := time.ParseDuration(text + unit); err == nil && limit >= 0 {
			return limit, nil
		}
	}
	return 0, errors.New("expected seconds, or a time such as 500ms or 2m")
}

// specs returns the policies that the flags define, which join the default list.
// The fields it returns join both the identity and the manifest. It must start
// no process: "fbb slurm" calls it on a login node.
func (f *programFlags) specs(a *app) ([]policy.Spec, folder.Object, error) {
	if len(f.definitions) == 0 {
		return nil, nil, nil
	}
	var (
		specs    []policy.Spec
		commands folder.Object
		stderr   = &lockedWriter{to: a.stderr}
	)
	for _, definition := range f.definitions {
		command, err := program.Parse(definition)
		if err != nil {
			return nil, nil, fault.Inputf("--policy-cmd %s: %w", child.Quote([]byte(definition)), err)
		}
		specs = append(specs, command.Spec(f.timeout, stderr))
		commands = append(commands, folder.Field{Key: command.Name, Value: command})
	}
	return specs, folder.Object{{Key: "policy_commands", Value: commands}}, nil
}

// lockedWriter lets the programs of several episodes share a writer.
type lockedWriter struct {
	mu sync.Mutex
	to io.Writer
}

func (w *lockedWriter) Write(p []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.to.Write(p)
}
