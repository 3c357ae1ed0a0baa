package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"freightbid/internal/command/run"
	"freightbid/internal/fault"
	"freightbid/internal/report"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

func (a *app) reportCommand() *cobra.Command {
	var options report.Options
	var outputDir string
	cmd := &cobra.Command{
		Use:   "report DIR [OTHER_DIR...]",
		Short: "Show an output folder as one self-contained page",
		Long: "Write report.html into DIR, with each plot also as SVG and PDF, and each table as LaTeX.\n" +
			"DIR is the output folder of any command, or of the Python reference; an unfinished run\n" +
			"or scaling study shows what it has saved. Folders of\n" +
			"fbb bound after it add each policy's share of those ceilings. A second folder of\n" +
			"fbb latency or fbb scale adds a comparison of the two machines or builds.",
		Example: "  fbb report runs/paper\n  fbb report runs/paper runs/relaxed runs/certified\n  fbb report runs/latency-laptop runs/latency-server",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return fault.Inputf("expected the output folder to report on")
			}
			return nil
		},
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		RunE: func(cmd *cobra.Command, args []string) error {
			options.Dir, options.Others = args[0], args[1:]
			return a.runReport(cmd, options, outputDir)
		},
	}
	cmd.Flags().Var(checked(&outputDir, "DIR", word), "output-dir", "write the report into this folder instead")
	cmd.Flags().Var(checked(&options.Baseline, "POLICY", word), "baseline",
		"what paired differences are taken from (default: rollout_teacher, or else accept_all_feasible)")
	cmd.Flags().Var(checked(&options.Latency, "NAME", report.ParseLatency), "latency", "the time that a frontier goes by: mean, median or tail (default: mean in a run, and tail in fbb latency)")
	cmd.Flags().Var(checked(&options.TraceSeed, "SEED", func(text string) (string, error) {
		seed, err := strconv.ParseUint(text, 10, 64)
		if err != nil {
			return "", fault.Inputf("expected a whole number")
		}
		return strconv.FormatUint(seed, 10), nil
	}), "eval-seed", "the seed whose fleet is shown from a trace (default: the first)")
	_ = cmd.MarkFlagDirname("output-dir")
	return cmd
}

func (a *app) runReport(cmd *cobra.Command, options report.Options, dir string) error {
	if dir == "-" {
		return fault.Inputf("--output-dir -: fbb report has no table to stream; give a folder")
	}
	if dir == "" {
		dir = options.Dir
	}
	saved, err := a.writeUnfinished(cmd.Context(), options.Dir)
	if saved != "" {
		defer os.RemoveAll(filepath.Dir(saved))
		options.Dir = saved
	}
	if err != nil {
		return err
	}
	r, err := report.Build(cmd.Context(), options)
	if err != nil {
		return err
	}
	warn(cmd, r.Warnings)
	if err := a.writeReport(dir, r.Files, r.HasManifest && sameFile(dir, options.Dir)); err != nil {
		return err
	}
	fmt.Fprintln(cmd.OutOrStdout(), printtable.Printable(filepath.Join(dir, report.PageName)))
	return nil
}

// writeUnfinished writes the tables of the cells that an unfinished study in dir has saved
// into a temporary folder of the same name. It returns "" if dir holds no such study.
func (a *app) writeUnfinished(ctx context.Context, dir string) (string, error) {
	if folder.CheckFinished(dir) == nil {
		return "", nil
	}
	j, command, plan, err := journal.Peek(ctx, dir)
	if j == nil {
		return "", err
	}
	defer j.Close()
	parent, err := os.MkdirTemp("", "fbb-unfinished-")
	if err != nil {
		return "", err
	}
	full, _ := filepath.Abs(dir) // it only gives the page its title
	scratch := filepath.Join(parent, filepath.Base(full)+" (unfinished)")
	out, err := folder.Open(folder.Options{Dir: scratch, Formats: []writetable.Format{writetable.Parquet}, Command: command, Args: a.args})
	if err != nil {
		return scratch, err
	}
	defer out.Close()
	saved, cells := j.Saved()
	out.Warn(fmt.Sprintf("This work is unfinished: the page shows what is saved of %s of its %s.", printtable.Count(saved), printtable.Counted(cells, "cell")))
	if _, err := run.SavedCells(viewOf(command, plan.Layout), plan.Shard, j).Write(ctx, out, a.watchProgress); err != nil {
		return scratch, err
	}
	return scratch, out.Finish(plan.Manifest...)
}

// writeReport replaces only files that fbb wrote. Beside its results a report joins
// their manifest, so that --overwrite does not leave a report of results that are
// gone. Elsewhere it leaves no manifest, which would pass for theirs.
func (a *app) writeReport(dir string, files []report.File, inManifest bool) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fault.Inputf("%w", err)
	}
	options := folder.Options{Dir: dir, Command: "report", Args: a.args, NoManifest: !inManifest, Ours: report.EarlierFiles(dir)}
	for _, file := range files {
		options.Files = append(options.Files, file.Name)
	}
	out, err := folder.Extend(options)
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("%w; --output-dir puts the report in another folder", err)
	} else if err != nil {
		return err
	}
	defer out.Close()
	for _, file := range files {
		if err := out.WriteFile(file.Name, file.Name, file.Data); err != nil {
			return err
		}
	}
	return out.Finish()
}
