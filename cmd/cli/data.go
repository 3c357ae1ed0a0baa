package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"freightbid/io/network"
)

func (a *app) dataCommand() *cobra.Command {
	fetch := &cobra.Command{
		Use:   "fetch",
		Short: "Store the published tables on this machine, and print their folder",
		Long: "Download the benchmark's lane and imbalance tables (FAF flows and USDA AMS rates)\n" +
			"and check their SHA-256. They are kept in $FBB_CACHE_DIR, or else in the user's\n" +
			"cache folder. $FBB_DATA_URL names a mirror.",
		Example: "  fbb data fetch\n  fbb run --data published",
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, err := network.Cache{}.Fetch(cmd.Context())
			if err == nil {
				fmt.Fprintln(cmd.OutOrStdout(), dir)
			}
			return err
		},
	}
	return group(&cobra.Command{Use: "data", Short: "Fetch or describe a network", Example: "  fbb data fetch"},
		append(a.dataShowCommands(), fetch)...)
}
