// Package network finds and reads the lane and imbalance tables that make an
// [engine.Network]: the built-in demo, the published tables or a user's own.
package network

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/names/states"
)

// The networks that [Source.Data] can name.
const (
	Demo      = "demo"
	Published = "published"
)

// The names of the tables in a folder, without an extension.
const (
	LaneTable      = "v1_usda_faf_mapped_lanes"
	ImbalanceTable = "faf_state_imbalance_2024"
	// PlaceTable, if the folder has it, is the default of [Source.Places].
	PlaceTable = "places"
)

// Source says where the tables are. The zero value is the demo network.
type Source struct {
	// Data is Demo, Published, a folder with the two tables, or a checkout of
	// the reference.
	Data string
	// Lanes and Imbalance are files that each replace one table of Data.
	Lanes, Imbalance string
	// Cache is where Published is kept.
	Cache Cache
	// Road puts the network on the map, with a file of Places before the built-in ones.
	Road   bool
	Places string
}

// Input identifies a table that was read.
type Input struct {
	Path   string // or Demo
	SHA256 string // of the file, or of the demo's values
}

// Tables is a network and where it came from.
type Tables struct {
	// Network has a name that is fit to display.
	Network *engine.Network
	// NetOutbound is the imbalance table: tons out less tons in, by market.
	NetOutbound      map[string]float64
	Lanes, Imbalance Input
	Places           Input // if there is such a file
	// Notes describes, in sentences, what was assumed of the lane table, and what it
	// holds that may be a mistake.
	Notes []string
}

// Load reads the tables, fetching the published ones if they are needed and not
// yet in the cache.
func Load(ctx context.Context, source Source) (*Tables, error) {
	name, lanePath, imbalancePath, err := source.resolve(ctx)
	if err != nil {
		return nil, err
	}
	var table laneTable
	if lanePath == "" {
		table.lanes = demoLanes()
		table.input = demoInput(table.lanes)
	} else if table, err = readLanes(lanePath); err != nil {
		return nil, err
	}
	t, lanes := &Tables{Lanes: table.input, Notes: table.notes}, table.lanes
	if imbalancePath == "" && table.hasMiles {
		// The demo's imbalances say nothing of a user's own loads.
		name, t.NetOutbound, t.Imbalance = lanePath+" with its own imbalances", netOutbound(lanes), t.Lanes
	} else if imbalancePath == "" {
		t.NetOutbound = demoImbalance()
		t.Imbalance = demoInput(t.NetOutbound)
	} else if t.NetOutbound, t.Imbalance, err = readImbalance(imbalancePath, lanes); err != nil {
		return nil, err
	}
	if t.Network, err = engine.NewNetwork(name, lanes, t.NetOutbound); err != nil {
		return nil, fmt.Errorf("%s: %w", t.Lanes.Path, err)
	}
	if source.Imbalance != "" && !namesAMarket(t.NetOutbound, lanes) {
		return nil, fault.Inputf("%s: names no market of the lanes in %s, expected some such as %q", source.Imbalance, t.Lanes.Path, states.Display(lanes[0].Origin))
	}
	if source.Road {
		err = t.putOnMap(source, &table)
	}
	return t, err
}

func namesAMarket(netOutbound map[string]float64, lanes []engine.Lane) bool {
	return slices.ContainsFunc(lanes, func(lane engine.Lane) bool {
		_, origin := netOutbound[lane.Origin]
		_, destination := netOutbound[lane.Destination]
		return origin || destination
	})
}

// resolve returns the network's name and the paths of its tables, empty for the
// demo's.
func (s Source) resolve(ctx context.Context) (name, lanes, imbalance string, err error) {
	name, dir := s.Data, s.Data
	switch s.Data {
	case Demo, "":
		name, dir = "demo (an approximation of the published network)", ""
	case Published:
		name = "published (FAF 5.7.1 flows, USDA AMS rates)"
		if s.Lanes == "" || s.Imbalance == "" {
			dir, err = s.Cache.Fetch(ctx)
		}
	default:
		err = checkFolder(dir)
	}
	lanes, imbalance = s.Lanes, s.Imbalance
	if err == nil && dir != "" && lanes == "" {
		lanes, err = FindTable(dir, LaneTable)
	}
	if err == nil && dir != "" && imbalance == "" {
		imbalance, err = FindTable(dir, ImbalanceTable)
	}
	switch {
	case s.Lanes != "" && s.Imbalance != "":
		name = s.Lanes + " with imbalances from " + s.Imbalance
	case s.Lanes != "":
		name = s.Lanes + " with imbalances from " + name
	case s.Imbalance != "":
		name += " with imbalances from " + s.Imbalance
	}
	return name, lanes, imbalance, err
}

func checkFolder(dir string) error {
	info, err := os.Stat(dir)
	switch {
	case err == nil && info.IsDir():
		return nil
	case err == nil:
		return fault.Inputf("%s is a file, expected a folder with %s.csv and %s.csv; give a single table with --lanes or --imbalance",
			dir, LaneTable, ImbalanceTable)
	case os.IsNotExist(err) && !strings.ContainsAny(dir, `/\`):
		return fmt.Errorf("no such folder, and %w", fault.Unknown("network", dir, []string{Demo, Published}))
	}
	return fault.Inputf("%w", err)
}

// FindTable looks in dir, then where a checkout of the reference keeps its
// tables. CSV comes first, as the form that people edit.
func FindTable(dir, table string) (string, error) {
	for _, folder := range []string{dir, filepath.Join(dir, "data", "processed")} {
		for _, extension := range []string{".csv", ".CSV", ".tsv", ".xlsx", ".parquet", ".arrow", ".json", ".jsonl"} {
			path := filepath.Join(folder, table+extension)
			if _, err := os.Stat(path); !os.IsNotExist(err) {
				return path, nil // any other failure is reported on reading
			}
		}
	}
	return "", fault.Inputf("%s has no %s.csv, nor has its folder data/processed", dir, table)
}
