package world

import (
	"os"
	"path/filepath"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/io/network"
)

// Import returns the sources with those parts that are not given taken from a folder of
// fbb import. given takes the name of a part's flag.
func (s Sources) Import(dir string, given func(flag string) bool) (Sources, error) {
	scenarios := filepath.Join(dir, "scenarios.json")
	if _, err := os.Stat(scenarios); err != nil {
		return s, fault.Inputf("--imported: %s is no folder of fbb import: %w", dir, err)
	} else if err := folder.CheckFinished(dir); err != nil {
		return s, err
	}
	if !given("config") {
		s.Config = scenarios
	}
	if !given("data") {
		if s.Network.Data = dir; filepath.Base(dir) == dir {
			s.Network.Data = "." + string(filepath.Separator) + dir // "demo" alone is the built-in network
		}
	}
	if !given("hos") && s.Options.Mode == engine.Native { // under the benchmark's, trucks stop working in a log of weeks
		s.Options.HOS = engine.FMCSA
	}
	var err error
	if !given("tenders") {
		s.Tenders, err = network.FindTable(dir, "tenders")
	}
	if s.StartAtLoads = true; !given("fleet") && !given("fleet-size") && !given("scale") && !given("trucks") {
		s.Fleet, _ = network.FindTable(dir, "fleet") // only the road model has one
	}
	return s, err
}
