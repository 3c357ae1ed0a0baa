package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/internal/command/importer"
	"freightbid/internal/fault"
	"freightbid/internal/store/trained"
	"freightbid/io/network"
)

// inputFiles lists the files that a command's flags tell it to read.
func inputFiles(cmd *cobra.Command) []string {
	var files []string
	// Each flag comes with how the names begin that it reads if it is given a folder.
	for _, input := range [][]string{
		{"tenders"}, {"fleet"}, {"config"}, {"lanes"}, {"imbalance"}, {"initial-duals-csv"}, {"faf"}, {"rates"}, {"places"},
		{"data", network.LaneTable, network.ImbalanceTable},
		{"imported", network.LaneTable, network.ImbalanceTable, network.PlaceTable, importer.TendersTable, importer.FleetTable, importer.ScenarioFile},
		{"booked"},
		{"value-policy", trained.ValueFileName},
		{"dual-tables", "dual_"},
	} {
		flag := cmd.Flags().Lookup(input[0])
		if flag == nil || !flag.Changed {
			continue
		}
		path := flag.Value.String()
		files = append(files, path)
		if len(input) > 1 {
			files = append(files, filesBeginning(path, input[1:])...)
		}
	}
	return files
}

// checkNotInputs guards the files that a command writes outside its output folder.
func checkNotInputs(cmd *cobra.Command, outputs ...string) error {
	for _, input := range inputFiles(cmd) {
		if slices.ContainsFunc(outputs, func(output string) bool { return sameFile(input, output) }) {
			return fault.Inputf("%s is an input of this command, and cannot be an output too; choose another name", input)
		}
	}
	return nil
}

func filesBeginning(dir string, prefixes []string) (files []string) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return nil
	}
	entries, _ := os.ReadDir(dir) // what cannot be listed has no names to give
	for _, entry := range entries {
		if slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(entry.Name(), prefix) }) {
			files = append(files, filepath.Join(dir, entry.Name()))
		}
	}
	return files
}
