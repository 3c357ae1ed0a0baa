package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/engine"
	"freightbid/soa"
)

const release = "0.1.0"

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version, the build and the kernels that this processor can run",
		Example: "  fbb version",
		RunE: func(cmd *cobra.Command, _ []string) error {
			fmt.Fprintf(cmd.OutOrStdout(), "fbb %s\nbuild: %s %s/%s%s\nkernels: %s\nstream version: %d\n",
				release, runtime.Version(), runtime.GOOS, runtime.GOARCH, revision(),
				strings.Join(kernelNames(), ", "), engine.StreamVersion)
			return nil
		},
	}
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
