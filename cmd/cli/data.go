package cli

import (
	"encoding/json"
	"fmt"

	"github.com/spf13/cobra"

	"freightbid/internal/command/calibrate"
	"freightbid/io/network"
)

func dataCommand() *cobra.Command {
	return group(&cobra.Command{Use: "data", Short: "Fetch or describe a network"}, dataFetchCommand(), dataShowCommand())
}

func dataFetchCommand() *cobra.Command {
	return &cobra.Command{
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
}

func dataShowCommand() *cobra.Command {
	var source network.Source
	var asJSON bool
	cmd := &cobra.Command{
		Use:     "show",
		Short:   "Describe a network as the paper's calibration appendix does",
		Example: "  fbb data show --data published",
		RunE: func(cmd *cobra.Command, _ []string) error {
			tables, err := network.Load(cmd.Context(), source)
			if err != nil {
				return err
			}
			warn(cmd, tables.Notes)
			checks, err := calibrate.Check(tables)
			if err != nil {
				return err
			}
			if asJSON {
				encoder := json.NewEncoder(cmd.OutOrStdout())
				encoder.SetIndent("", "  ")
				return encoder.Encode(checks)
			}
			fmt.Fprint(cmd.OutOrStdout(), checks.Text())
			return nil
		},
	}
	registerNetwork(cmd, &source)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the figures as JSON, at full precision")
	return cmd
}
