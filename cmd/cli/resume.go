package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"freightbid/internal/command/run"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
)

const finishedNote = "This run is already finished; --overwrite plays it again."

// savedWork is work that is saved cell by cell, so that it can be resumed and split
// into shards: that of "fbb run" and "fbb scale".
type savedWork interface {
	Identity() folder.Object
	Cells() int
	View() run.View
	Into(context.Context, *folder.Folder, run.Console) (summary string, err error)
}

// openWork opens the folder of some work, and reports whether it holds all of it
// already. Defer its Close.
func (o *outputFlags) openWork(a *app, cmd *cobra.Command, work savedWork) (out *folder.Folder, finished bool, err error) {
	tables := run.Tables(work.View())
	options := o.options(a, cmd, work.Identity(), tables[0])
	options.Tables = tables
	if out, err = folder.Open(options); err != nil {
		return nil, false, err
	}
	if finished, err = journal.Finished(out, tables[1], o.formats); err != nil { // every release has the second
		out.Close()
		return nil, false, err
	}
	return out, finished, nil
}

// conduct does what is left of some work, inside a function that may prepare or measure it.
func (o *outputFlags) conduct(a *app, cmd *cobra.Command, work savedWork, around func(play func() error) error) error {
	out, finished, err := o.openWork(a, cmd, work)
	if err != nil {
		return err
	}
	defer out.Close()
	summary := finishedNote
	if !finished {
		err = around(func() (err error) {
			summary, err = work.Into(cmd.Context(), out, a.console())
			return err
		})
	}
	if err == nil {
		printSummary(cmd, out, summary)
	}
	return err
}

// formerDefaultsFlag gives a command the defaults with which 0.1.0 and 0.2.0 began their
// work: the teacher's rate of 10, the scenario's horizon beside a log, a baseline for each
// fleet size, and no checksum of a policy in Go.
const formerDefaultsFlag = "former-defaults"

// resumeAsBegun tries a refused command again under those defaults. Unless they make it
// the folder's work, the first refusal stands.
func (a *app) resumeAsBegun(ctx context.Context, cmd *cobra.Command, refusal error) error {
	if !errors.Is(refusal, folder.ErrDifferentWork) || a.formerDefaults || cmd.Flags().Lookup(formerDefaultsFlag) == nil && cmd.Name() != "slurm" {
		return refusal
	}
	a.args = append(slices.Clone(a.args), "--"+formerDefaultsFlag)
	_, err := a.dispatch(ctx)
	if fault.IsInput(err) {
		return refusal
	}
	fmt.Fprintln(a.stderr, "Note: this work keeps the defaults that it was begun with, which have since changed; --overwrite plays it with today's.")
	return err
}
