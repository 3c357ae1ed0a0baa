package cli

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/command/run"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/policy"
	"freightbid/soa"
)

const maxLabels = 10_000_000

// Above this scale the policies that roll out, whose cost grows with its square,
// play only if they are named.
const largestRolloutScale = 10

// policyFlags are the flags that define policies and set their size. Which of
// them to play is each command's own choice: see registerPolicyList.
type policyFlags struct {
	settings       policy.Settings
	cascadeTeacher string
	trained        trainedFlags
	program        programFlags
}

func (p *policyFlags) register(cmd *cobra.Command) {
	defer teacherTopic.begin(cmd)()
	flags, teacher := cmd.Flags(), &p.settings.Teacher
	*teacher, _ = teacher.Resolve() // the paper's values, which are valid
	teacher.Rate, teacher.Hours = 0, 0
	flags.Var(checked(&p.settings.LabelLimit, "N", whole(1, maxLabels)), "label-limit",
		"decisions of the teacher that the surrogate learns from (default: the preset's, or else 200)")
	flags.Var(checked(&teacher.Replications, "N", whole(1, 10_000)), "rollout-replications", "futures per decision of the teacher")
	flags.Var(checked(&teacher.Hours, "N", whole(1, 10_000)), "rollout-hours", "length of the teacher's futures (default: 18, or on the road the mean lead time)")
	flags.Var(checked(&teacher.Rate, "N", number[float64](0.001, 100_000)), "rollout-rate",
		"tenders an hour in the teacher's futures, before --scale (default: 10, and in proportion where the scenario has under 12 or over 16; on the road, the scenario's)")
	p.settings.SampleTrucks, p.cascadeTeacher = policy.DefaultSampleTrucks, exactTeacher
	flags.Var(checked(&p.settings.SampleTrucks, "N", whole(1, soa.MaxTrucks)), "rollout-trucks", "the most trucks that sampled_teacher plays its futures on")
	flags.Var(checked(&p.cascadeTeacher, "NAME", parseTeacher), "cascade-teacher",
		"who gets the cascade's close calls: exact is rollout_teacher, and sampled is sampled_teacher")
	complete(cmd, "cascade-teacher", exactTeacher, sampledTeacher)
	p.trained.register(cmd)
	p.program.register(cmd)
}

const exactTeacher, sampledTeacher = "exact", "sampled"

func parseTeacher(name string) (string, error) {
	if name != exactTeacher && name != sampledTeacher {
		return "", fmt.Errorf("expected %s or %s", exactTeacher, sampledTeacher)
	}
	return name, nil
}

// registerPolicyList registers --policies.
func (a *app) registerPolicyList(cmd *cobra.Command, names *[]string, usage string) {
	cmd.Flags().Var(checked(names, "LIST", listOf(word)), "policies", usage)
	complete(cmd, "policies", policyNames(slices.Concat(policy.BuiltinFor(engine.FreeDispatch), a.policies))...)
}

// policySet is the policies that a command can play.
type policySet struct {
	known    []policy.Spec
	own      []policy.Spec // those of the known that are the user's, and join a default list
	settings policy.Settings
	// fields describe the settings. They belong in both the identity and the manifest.
	fields folder.Object

	alsoTrained []string // policies that the command needs besides those that it finds
	programs    []string // the names given with --policy-cmd
	app         *app
}

// resolve reads what the flags name. labelLimit applies without --label-limit;
// zero is the paper's 200.
func (p *policyFlags) resolve(a *app, labelLimit int, variants ...run.Variant) (*policySet, error) {
	set := &policySet{known: policy.BuiltinFor(engine.FreeDispatch), settings: p.settings, app: a}
	if a.formerDefaults {
		set.settings.Teacher, _ = set.settings.Teacher.Resolve() // the flags have checked it
	}
	set.settings.LabelLimit = cmp.Or(p.settings.LabelLimit, labelLimit, 200)
	trained, err := p.trained.apply(&set.settings)
	if err != nil {
		return nil, err
	}
	programs, commands, err := p.program.specs(a)
	if err != nil {
		return nil, err
	}
	set.programs = policyNames(programs)
	set.own = slices.Concat(a.policies, programs)
	for _, spec := range set.own {
		switch {
		case spec.Name == "" || spec.New == nil:
			return nil, fault.Inputf("policy %q needs both a name and a New function", spec.Name)
		case slices.Contains(policyNames(set.known), spec.Name):
			return nil, fault.Inputf("two policies are named %q; give yours another name", spec.Name)
		}
		set.known = append(set.known, spec)
	}
	teacher := set.settings.Teacher
	set.fields = slices.Concat(folder.Object{
		{Key: "label_limit", Value: set.settings.LabelLimit},
		{Key: "rollout_replications", Value: teacher.Replications},
		{Key: "rollout_hours", Value: oneOrEach(variants, func(s engine.Scenario, _ engine.Mode) int { return teacher.HoursIn(s) })},
		{Key: "rollout_rate", Value: oneOrEach(variants, teacher.RateIn)},
	}, trained, commands)
	if p.cascadeTeacher == sampledTeacher {
		set.sampleForCascade()
	}
	return set, nil
}

// oneOrEach returns a setting of the teacher, or a list if the scenarios give it several values.
func oneOrEach[T comparable](variants []run.Variant, in func(engine.Scenario, engine.Mode) T) any {
	var values []T
	for _, v := range variants {
		for _, scenario := range v.Scenarios {
			values = append(values, in(scenario.Scenario, v.World.Options.Mode))
		}
	}
	if len(slices.Compact(slices.Clone(values))) == 1 {
		return values[0]
	}
	return values
}

// sampleForCascade gives the cascade sampled_teacher, whose cost does not grow with the fleet.
func (s *policySet) sampleForCascade() {
	s.settings.SampledCascade = true
	s.known[slices.Index(policyNames(s.known), policy.Cascade)].Traits &^= policy.RollsOut
	s.fields = append(s.fields, folder.Field{Key: "cascade_teacher", Value: sampledTeacher})
	s.describeSample()
}

// describeSample adds the sample's size to the fields. It stays out unless it is
// used, so that folders from before there was one still resume.
func (s *policySet) describeSample() {
	const key = "rollout_trucks"
	if !s.fields.Has(key) {
		s.fields = append(s.fields, folder.Field{Key: key, Value: s.settings.SampleTrucks})
	}
}

// find returns the policies to play, in order, and notes any program left out.
func (s *policySet) find(names ...string) ([]policy.Spec, error) {
	specs := make([]policy.Spec, len(names))
	for i, name := range names {
		var err error
		if specs[i], err = policy.Find(s.known, name); err != nil {
			return nil, err
		}
	}
	if err := checkSavedNet(&s.settings, slices.Concat(names, s.alsoTrained)); err != nil {
		return nil, err
	}
	if err := checkDeadline(s.settings.Deadline, names); err != nil {
		return nil, err
	}
	if slices.Contains(names, policy.SampledTeacher) {
		s.describeSample()
	}
	if err := s.describeBuild(names); err != nil {
		return nil, err
	}
	for _, name := range s.programs {
		if !slices.Contains(policyNames(specs), name) {
			fmt.Fprintf(s.app.stderr, "Note: --policy-cmd defines %q, but it is not played because --policies omits it.\n", name)
		}
	}
	return specs, nil
}

// describeBuild adds the checksum of this program if a policy in Go is to play, so that the
// results of two builds are neither merged nor taken for each other.
func (s *policySet) describeBuild(names []string) error {
	const key = "go_policies_sha256"
	if s.app.formerDefaults || s.fields.Has(key) || !slices.ContainsFunc(s.app.policies, func(own policy.Spec) bool { return slices.Contains(names, own.Name) }) {
		return nil
	}
	path, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(path)
	s.fields = append(s.fields, folder.Field{Key: key, Value: fmt.Sprintf("%x", sha256.Sum256(program))})
	return err
}

// withOwn adds the user's policies to a default list.
func (s *policySet) withOwn(defaults ...string) []string {
	var names []string
	for _, name := range slices.Concat(defaults, policyNames(s.own)) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

func policyNames(specs []policy.Spec) []string {
	names := make([]string, len(specs))
	for i, spec := range specs {
		names[i] = spec.Name
	}
	return names
}

func rollsOut(spec policy.Spec) bool { return spec.Traits.Has(policy.RollsOut) }
