package cli

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"freightbid/internal/command/run"
	"freightbid/internal/command/scale"
	"freightbid/internal/command/slurm"
	"freightbid/internal/fault"
	"freightbid/internal/store/journal"
)

type slurmFlags struct {
	study  slurm.Study // the fields that flags set
	cpus   int
	extra  []string
	dryRun bool
}

// passedThrough lists the flags that go to sbatch under the same name.
func passedThrough() []struct{ name, kind, usage string } {
	return []struct{ name, kind, usage string }{
		{"partition", "NAME", "partition of the jobs"},
		{"time", "LIMIT", "time limit of each job, such as 2:00:00"},
		{"mem", "SIZE", "memory of each job, such as 4G"},
		{"account", "NAME", "account to charge"},
	}
}

func (a *app) slurmCommand() *cobra.Command {
	var f slurmFlags
	cmd := &cobra.Command{
		Use:   "slurm [flags] -- run|scale [flags of that command]",
		Short: "Spread a run or a scaling study over a Slurm cluster",
		Long: "Submit a run's shards as job arrays, and a merge into its --output-dir that waits\n" +
			"for them. Repeat the command to submit whatever is neither finished nor queued.\n" +
			"The nodes must see this program, the inputs and the output folder at the same paths.",
		Example: "  fbb slurm --shards 100 --cpus-per-task 32 --time 2:00:00 -- run --seed-count 100000 --output-dir big\n" +
			"  fbb slurm --shards 40 --mem 8G -- scale --seed-count 10 --policies sampled_teacher,value_policy --ceiling",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || args[0] != run.Command && args[0] != scale.Command {
				return errors.New(`expected "-- run" or "-- scale" and its flags, as in: fbb slurm --shards 10 -- run --preset paper`)
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error { return a.slurm(cmd, &f, args[0], args[1:]) },
	}
	flags := cmd.Flags()
	flags.SetInterspersed(false) // all after the inner command's name is its own
	flags.Var(checked(&f.study.Shards, "N", whole(1, journal.MaxShards)), "shards", "array tasks (default: 100, and at most one for each cell)")
	flags.Var(checked(&f.cpus, "N", whole(1, maxWorkers)), "cpus-per-task", "CPUs of each job, all of which it uses (default: the run's --workers, or the cluster's)")
	for _, option := range passedThrough() {
		flags.Var(checked(new(string), option.kind, word), option.name, option.usage)
	}
	flags.Var(checked(&f.study.MaxParallel, "N", whole(1, journal.MaxShards)), "max-parallel", "most tasks of one array to run at once")
	flags.StringArrayVar(&f.extra, "sbatch", nil, "any other `OPTION` for sbatch, as in --sbatch=--qos=long; may be repeated")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the batch script and how it would be submitted, and change nothing")
	return cmd
}

// shardedCommand is a command that fbb slurm can spread, with the flags that it reads of it.
type shardedCommand struct {
	cmd        *cobra.Command
	output     *outputFlags
	simulation *simulationFlags
	resolve    func() (savedWork, error)
}

func (a *app) slurm(cmd *cobra.Command, f *slurmFlags, name string, args []string) error {
	inner := a.shardedRun()
	if name == scale.Command {
		inner = a.shardedScale()
	}
	inner.cmd.SetContext(cmd.Context())
	study, given := f.study, inner.cmd.Flags().Changed
	study.Command = name
	if err := readRunArgs(inner.cmd, args, &study); errors.Is(err, pflag.ErrHelp) {
		return cmd.Help()
	} else if err != nil {
		return fault.Inputf("after %s: %w", name, suggestFlag(inner.cmd, err))
	}
	if inner.output.dir == "-" || given("shard") {
		return fault.Inputf("fbb slurm makes the shards itself and needs a folder; leave out --shard and --output-dir -")
	}
	if given("cpuprofile") || given("exec-trace") {
		return fault.Inputf("every task would write the same profile; leave out --cpuprofile and --exec-trace")
	}
	planned, err := inner.resolve() // a mistake shows now, and not hours later in a log
	if err != nil {
		return err
	}
	study.Identity, study.Cells, study.Overwrite = planned.Identity(), planned.Cells(), inner.output.overwrite
	study.Inputs = inputFiles(inner.cmd)
	if err := locate(&study, inner.output.dir); err != nil {
		return err
	}
	workers := 0
	if given("workers") {
		workers = inner.simulation.workers
	}
	f.setResources(cmd, &study, workers)
	submission, err := study.Prepare(cmd.Context())
	if err != nil {
		return err
	}
	if f.dryRun {
		fmt.Fprint(cmd.OutOrStdout(), submission.DryRun())
		return nil
	}
	inner.output.dir = study.Dir
	if finished, err := a.alreadyMerged(cmd, inner, planned); finished || err != nil {
		return err
	}
	return submission.Submit(cmd.Context(), cmd.OutOrStdout())
}

// readRunArgs parses the run's flags, and keeps for the jobs all but those that the
// script sets. Flags thus pass through without being named here.
func readRunArgs(runCmd *cobra.Command, args []string, study *slurm.Study) error {
	flags := runCmd.Flags()
	flags.Usage = func() {}
	err := flags.ParseAll(args, func(flag *pflag.Flag, value string) error {
		arg := "--" + flag.Name + "=" + value
		if !slices.Contains([]string{"output-dir", "overwrite", "workers"}, flag.Name) {
			study.RunArgs = append(study.RunArgs, arg)
		}
		if flag.Name == "format" {
			study.MergeArgs = append(study.MergeArgs, arg)
		}
		return flags.Set(flag.Name, value)
	})
	if err != nil {
		return err
	}
	return noArguments(runCmd, flags.Args())
}

// locate fills in a study's paths. The default folder follows from the run, so
// that repeating the command finds it again.
func locate(study *slurm.Study, dir string) error {
	identity, err := json.Marshal(study.Identity)
	if sum := sha256.Sum256(identity); dir == "" {
		dir = filepath.Join("runs", fmt.Sprintf("slurm-%x", sum[:4]))
	}
	var errs [3]error
	study.Dir, errs[0] = filepath.Abs(dir)
	study.WorkDir, errs[1] = os.Getwd()
	study.Program, errs[2] = os.Executable()
	return errors.Join(append(errs[:], err)...)
}

// setResources takes the run's --workers, if it has one, as the CPUs to ask for, or
// as a cap on the threads within them.
func (f *slurmFlags) setResources(cmd *cobra.Command, study *slurm.Study, workers int) {
	cpus := f.cpus
	if cpus == 0 {
		cpus = workers
	}
	if workers < cpus {
		study.Workers = workers
	}
	if cpus > 0 {
		study.Options = append(study.Options, "--cpus-per-task="+strconv.Itoa(cpus))
	}
	for _, option := range passedThrough() {
		if flag := cmd.Flags().Lookup(option.name); flag.Changed {
			study.Options = append(study.Options, "--"+flag.Name+"="+flag.Value.String())
		}
	}
	study.Options = append(study.Options, f.extra...)
}

// alreadyMerged checks that the output folder is free for the run, and releases it
// before the merge could need it.
func (a *app) alreadyMerged(cmd *cobra.Command, inner shardedCommand, planned savedWork) (bool, error) {
	out, finished, err := inner.output.openWork(a, inner.cmd, planned)
	if err != nil {
		return false, err
	}
	defer out.Close()
	out.Reserve() // the merge replaces the results that --overwrite found
	if finished {
		printSummary(cmd, out, finishedNote)
	}
	return finished, nil
}
