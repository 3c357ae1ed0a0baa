package folder

import (
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"time"

	"freightbid/internal/host/clock"
	"freightbid/internal/host/processor"
	"freightbid/internal/store/formats"
	"freightbid/internal/tabular/printtable"
)

// provenance returns the keys that say how, and on what, a folder was made.
func provenance(args []string, started time.Time) Object {
	return Object{
		{"format_version", formats.Folder.Current()},
		{"command", printtable.ShellWords(hideArguments(args)...)},
		{"go", strings.TrimPrefix(runtime.Version(), "go")},
		{"cpu", Object{
			{"name", processor.Name()},
			{"logical_cores", runtime.NumCPU()},
			{"core_kinds", processor.SystemCores()},
			{"clock", clock.Source},
			{"clock_step_ns", math.Round(10*clock.System().Step) / 10},
			{"features", processor.Features()},
		}},
		{"build", build()},
		{"elapsed_seconds", math.Round(time.Since(started).Seconds()*1000) / 1000},
	}
}

func build() Object {
	b := Object{{"os", runtime.GOOS}, {"arch", runtime.GOARCH}}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return b
	}
	b.set("module", info.Main.Path)
	b.set("version", info.Main.Version)
	for _, setting := range info.Settings {
		switch setting.Key {
		case "vcs.revision":
			b.set("revision", setting.Value)
		case "vcs.modified":
			b.set("modified", setting.Value == "true")
		case "-tags":
			b.set("tags", setting.Value)
		}
	}
	return b
}
