package cli

import (
	"github.com/spf13/cobra"

	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/writetable"
)

const finishedNote = "This run is already finished; --overwrite plays it again."

// savedWork is work that is saved cell by cell, so that it can be resumed and split
// into shards: that of "fbb run" and "fbb scale".
type savedWork interface {
	Identity() folder.Object
	Cells() int
	Tables() []string
	Finished(*folder.Folder, []writetable.Format) (bool, error)
}

func registerShard(cmd *cobra.Command, shard *journal.Shard) {
	cmd.Flags().Var(checked(shard, "I/N", journal.ParseShard), "shard", "play only part I of N, counting from 0, for fbb merge")
}

// openWork opens the folder of some work, and reports whether it holds all of it
// already. Defer its Close.
func (o *outputFlags) openWork(a *app, cmd *cobra.Command, work savedWork, mainTable string) (out *folder.Folder, finished bool, err error) {
	options := o.options(a, cmd, work.Identity(), mainTable)
	options.Tables = work.Tables()
	if out, err = folder.Open(options); err != nil {
		return nil, false, err
	}
	if finished, err = work.Finished(out, o.formats); err != nil {
		out.Close()
		return nil, false, err
	}
	return out, finished, nil
}
