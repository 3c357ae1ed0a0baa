package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"freightbid/internal/fault"
)

func (a *app) rootCommand() *cobra.Command {
	root := group(&cobra.Command{
		Use:   "fbb",
		Short: "Simulate and compare policies for accepting truckload tenders",
		Long: "fbb runs FreightBidBench, the benchmark of online truckload bid acceptance by\n" +
			"A. Chandrasekaran (arXiv:2607.07343).\n\n" +
			"Results go to stdout, progress and errors to stderr. The exit status is 0 on\n" +
			"success, 2 for bad flags or input, and 1 for any other failure.",
		Example:       "  fbb run --preset smoke\n  fbb run --data published --preset paper",
		Version:       release,
		SilenceErrors: true,
		SilenceUsage:  true,
	},
		a.runCommand(), a.mergeCommand(), a.slurmCommand(), a.trainCommand(), a.truckValueCommand(), a.boundCommand(),
		a.deltasCommand(), a.sweepCommand(), a.paperCommand(), a.compareCommand(), a.reportCommand(),
		a.latencyCommand(), a.scaleCommand(), a.envCommand(), a.calibrateCommand(), dataCommand(),
		a.configCommand(), a.importCommand(), a.quoteCommand(), versionCommand(),
	)
	root.SetFlagErrorFunc(suggestFlag)
	root.SetUsageFunc(a.usage)
	a.prepare(root)
	return root
}

// prepare gives every command the same manners: no stray arguments, and a note
// of when it began, since any error before that is one of usage.
func (a *app) prepare(cmd *cobra.Command) {
	if cmd.HasSubCommands() && !cmd.Runnable() {
		group(cmd)
	}
	if cmd.Args == nil {
		cmd.Args = noArguments
	}
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			a.started = true
			return run(cmd, args)
		}
	}
	for _, child := range cmd.Commands() {
		a.prepare(child)
	}
}

// group makes a command that only holds others. Alone it prints its help.
func group(cmd *cobra.Command, children ...*cobra.Command) *cobra.Command {
	cmd.AddCommand(children...)
	if cmd.Example == "" {
		cmd.Example = cmd.Commands()[0].Example
	}
	cmd.Args = unknownCommand
	cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	return cmd
}

func unknownCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	var names []string
	for _, child := range cmd.Commands() {
		if child.IsAvailableCommand() {
			names = append(names, child.Name())
		}
	}
	return fault.Unknown("command", args[0], names)
}

func noArguments(cmd *cobra.Command, args []string) error {
	if len(args) > 0 {
		return fault.Inputf("%s takes only flags, but found %q; separate the items of a list by commas", cmd.CommandPath(), args[0])
	}
	return nil
}

// suggestFlag adds the nearest flag to the error about an unknown one.
func suggestFlag(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) {
		return err
	}
	if err := unknownCommand(cmd, cmd.Flags().Args()); err != nil && cmd.HasSubCommands() {
		return err // the flag is unknown because the command is
	}
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	typed := "--" + unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		typed = "-" + letters
	}
	message, _, _ := strings.Cut(fault.Unknown("flag", typed, names).Error(), " (choices:") // --help lists those
	return errors.New(message)
}
