package cli

import (
	"github.com/spf13/cobra"

	"freightbid/internal/tabular/readtable"
	"freightbid/io/replay"
)

// registerReplayDates registers the flags that say how to read a log's dates. Each
// value is kept in one spelling, since it is part of a run's identity.
func registerReplayDates(cmd *cobra.Command, dates *replay.Options) {
	zone := func(text string) (string, error) {
		options, err := readtable.ParseOptions(text, "")
		if err != nil || options.TimeZone == nil {
			return "", err
		}
		return options.TimeZone.String(), nil
	}
	order := func(text string) (string, error) {
		options, err := readtable.ParseOptions("", text)
		return string(options.DateOrder), err
	}
	cmd.Flags().Var(checked(&dates.TimeZone, "NAME", zone), "time-zone",
		"for replayed files: the zone whose midnight is hour 0, such as America/Chicago (default: the first tender's)")
	cmd.Flags().Var(checked(&dates.DateOrder, "mdy|dmy", order), "date-order",
		"for replayed files: how to read 3/2/2026 (default: as the file's other dates show)")
	complete(cmd, "time-zone", "America/New_York", "America/Chicago", "America/Denver", "America/Phoenix", "America/Los_Angeles", "UTC")
	complete(cmd, "date-order", string(readtable.MonthFirst), string(readtable.DayFirst))
}
