package cli

import (
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"freightbid/internal/command/world"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// outputFlags are the flags of every command that writes tables.
type outputFlags struct {
	dir       string
	formats   []writetable.Format
	overwrite bool
}

func (o *outputFlags) register(cmd *cobra.Command) {
	defer outputTopic.begin(cmd)()
	cmd.Flags().StringVar(&o.dir, "output-dir", "",
		"write into `DIR` (default: a new folder under runs/); - streams the main table to stdout as Arrow")
	cmd.Flags().BoolVar(&o.overwrite, "overwrite", false, "replace what fbb wrote in the output folder")
	_ = cmd.MarkFlagDirname("output-dir")
	o.formats = []writetable.Format{writetable.Parquet, writetable.CSV}
	cmd.Flags().Var(checked(&o.formats, "LIST", writetable.ParseFormats), "format", "table formats: parquet, csv, arrow")
	complete(cmd, "format", string(writetable.Parquet), string(writetable.CSV), string(writetable.Arrow))
}

// options returns what folder.Open and folder.Extend need. The identity is
// whatever decides the results; mainTable names the table that "-" streams.
func (o *outputFlags) options(a *app, cmd *cobra.Command, identity any, mainTable string) folder.Options {
	return folder.Options{
		Dir: o.dir, Formats: o.formats, Overwrite: o.overwrite, Inputs: inputFiles(cmd),
		Command: strings.TrimPrefix(cmd.CommandPath(), "fbb "), Args: a.args,
		Identity: identity, MainTable: mainTable, Stdout: a.stdout,
	}
}

// open opens the output folder. Defer its Close.
func (o *outputFlags) open(a *app, cmd *cobra.Command, identity any, mainTable string) (*folder.Folder, error) {
	return folder.Open(o.options(a, cmd, identity, mainTable))
}

// printSummary prints a command's results for people, and where its files are.
// They go to stderr if a table has taken stdout.
func printSummary(cmd *cobra.Command, out *folder.Folder, summary string) {
	if out.Streaming() {
		fmt.Fprint(cmd.ErrOrStderr(), summary)
		return
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s\nResults are in %s\n", summary, printtable.Printable(out.Dir()))
}

func warn(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "fbb: warning:", printtable.Printable(warning))
	}
}

// findings are what a command has to show.
type findings interface {
	Write(out *folder.Folder) error
	Text() string
}

// conclude writes a command's tables and manifest, and prints its summary.
func conclude(cmd *cobra.Command, out *folder.Folder, f findings, manifest folder.Object) error {
	if err := f.Write(out); err != nil {
		return err
	}
	if err := out.Finish(manifest...); err != nil {
		return err
	}
	printSummary(cmd, out, world.DeparturesLine(manifest)+f.Text())
	return nil
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}
