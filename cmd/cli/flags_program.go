package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/bridge/program"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/policy"
	"freightbid/soa"
)

const defaultPolicyTimeout = 30 * time.Second

// programFlags are the flags of the policies that are other programs.
type programFlags struct {
	definitions []string
	hosted      []string
	timeout     time.Duration
	candidates  int
	cmd         *cobra.Command
}

func (f *programFlags) register(cmd *cobra.Command) {
	defer programTopic.begin(cmd)()
	f.timeout, f.candidates, f.cmd = defaultPolicyTimeout, program.DefaultCandidates, cmd
	cmd.Flags().StringArrayVar(&f.definitions, "policy-cmd", nil,
		"add a policy that is another program, as `NAME=COMMAND`; may be repeated")
	cmd.Flags().Var(checked(&f.timeout, "TIME", timeLimit), "policy-timeout",
		"how long such a program may take over each answer; 0 is no limit")
	cmd.Flags().Var(checked(&f.candidates, "N", whole(1, soa.MaxTrucks)), "policy-candidates",
		"the most trucks that such a program is shown for a tender under --dispatch free")
	cmd.Flags().StringArrayVar(&f.hosted, hostedFlag, nil, "")
	_ = cmd.Flags().MarkHidden(hostedFlag)
}

// hostedFlag is how the Python package adds a function, which it answers for on stdin and stdout.
const hostedFlag = "hosted-policy"

type hostedPolicy struct {
	Name     string          `json:"name"`
	Call     string          `json:"call"` // differs from call to call, as nothing shows that a function is still the same
	Batched  bool            `json:"batched"`
	Band     *engine.Dollars `json:"band"`
	Scarcity *int            `json:"scarcity"`
}

func (f *programFlags) hostedSpecs(a *app) (specs []policy.Spec, fields folder.Object, err error) {
	host := program.NewHost(a.stdin, a.stdout)
	f.cmd.Root().SetOut(io.Discard)
	for i, text := range f.hosted {
		var h hostedPolicy
		if err := json.Unmarshal([]byte(text), &h); err != nil {
			return nil, nil, fault.Inputf("--%s: %w", hostedFlag, err)
		} else if !program.IsName(h.Name) {
			return nil, nil, fault.Inputf("a policy is named %q; expected letters, digits and _ . + -", h.Name)
		}
		var cascade *policy.Variant
		if h.Band != nil || h.Scarcity != nil {
			cascade = &policy.Variant{Band: *cmp.Or(h.Band, new(engine.Dollars(-1))), ScarcityThreshold: *cmp.Or(h.Scarcity, new(-1))}
		}
		if h.Batched {
			specs = append(specs, host.Batch(h.Name, uint32(i), cascade))
		} else {
			specs = append(specs, host.Function(h.Name, uint32(i), f.candidates))
		}
		fields = append(fields, folder.Field{Key: h.Name, Value: h})
	}
	return specs, folder.Object{{Key: "python_policies", Value: fields}}, nil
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
	if flags := f.cmd.Flags(); flags.Changed("policy-candidates") {
		if dispatch := flags.Lookup("dispatch"); len(f.definitions)+len(f.hosted) == 0 || dispatch == nil || dispatch.Value.String() != engine.FreeDispatch.String() {
			return nil, nil, fault.Inputf("--policy-candidates needs --policy-cmd and --dispatch free")
		}
	}
	var (
		specs    []policy.Spec
		fields   folder.Object
		err      error
		commands folder.Object
		stderr   = &lockedWriter{to: a.stderr}
	)
	if len(f.hosted) > 0 {
		if specs, fields, err = f.hostedSpecs(a); err != nil {
			return nil, nil, err
		}
	}
	for _, definition := range f.definitions {
		command, err := program.Parse(definition)
		if err != nil {
			return nil, nil, fault.Inputf("--policy-cmd: %w", err)
		}
		specs = append(specs, command.Spec(f.timeout, f.candidates, stderr))
		commands = append(commands, folder.Field{Key: command.Name, Value: folder.NewProgram(command.Line, command.Checksums)})
	}
	if commands != nil {
		fields = append(fields, folder.Field{Key: folder.ProgramsKey, Value: commands})
	}
	if f.candidates != program.DefaultCandidates {
		fields = append(fields, folder.Field{Key: "policy_candidates", Value: f.candidates})
	}
	return specs, fields, nil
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
