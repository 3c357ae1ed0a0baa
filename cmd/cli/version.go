package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/internal/host/processor"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
	"freightbid/soa"
)

const release = "0.2.0"

func versionCommand() *cobra.Command {
	kernel := soa.Auto
	cmd := &cobra.Command{
		Use:     "version",
		Short:   "Print the version, the build, the processor and the kernels that it runs",
		Example: "  fbb version\n  fbb version --kernel scalar",
		RunE: func(cmd *cobra.Command, _ []string) error {
			chosen, err := soa.ParseKernel(kernel.String())
			if err != nil {
				return err
			}
			fmt.Fprintf(cmd.OutOrStdout(), "fbb %s\nbuild: %s\nkernels: %s\nstream version: %d\n"+
				"processor: %s\ncores: %s\nfleet kernel: %s\nvalue net kernel: %s\n",
				release, buildName(), strings.Join(kernelNames(), ", "), engine.StreamVersion,
				printtable.Printable(processor.Describe()), processor.SystemCores(), chosen, policy.ValueNetKernel(chosen))
			return nil
		},
	}
	cmd.Flags().Var(checked(&kernel, "NAME", soa.ParseKernel), "kernel", "show what other commands would run with this --kernel")
	complete(cmd, "kernel", append(kernelNames(), soa.Auto.String())...)
	return cmd
}

func buildName() string {
	return fmt.Sprintf("%s %s/%s%s", runtime.Version(), runtime.GOOS, runtime.GOARCH, revision())
}

func revision() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				return fmt.Sprintf(", revision %.12s", setting.Value)
			}
		}
	}
	return ""
}

func kernelNames() []string {
	var names []string
	for _, kernel := range soa.Kernels() {
		names = append(names, kernel.String())
	}
	return names
}
