package network

import (
	"cmp"
	"fmt"
	"slices"

	"freightbid/engine"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/placefile"
)

// putOnMap makes the network one of the road model. The demo gives way to a gravity model,
// FAF's flows between states are spread over their ZIP areas, and any other lanes keep their ends.
// So do those of a folder with its own places, such as an import of a log that names only states.
func (t *Tables) putOnMap(source Source, table *laneTable) (err error) {
	ownPlaces := ""
	if !slices.Contains([]string{"", Demo, Published}, source.Data) {
		ownPlaces, _ = FindTable(source.Data, PlaceTable) // most have none
	}
	source.Places = cmp.Or(source.Places, ownPlaces)
	gazetteer, sum, err := placefile.Read(source.Places)
	if err != nil {
		return err
	}
	t.Places = Input{source.Places, sum}
	isState := func(name string) bool { _, ok := states.Find(name); return ok }
	switch {
	case t.Lanes.Path == Demo:
		t.Network, err = engine.NewAreaNetwork("a gravity model of the ZIP areas", nil)
	case ownPlaces == "" && !table.hasMiles && !slices.ContainsFunc(table.lanes, func(l engine.Lane) bool { return !isState(l.Origin) || !isState(l.Destination) }):
		t.Network, err = engine.NewAreaNetwork(t.Network.Name()+", spread over the ZIP areas", table.lanes)
	}
	if err == nil {
		t.Network, err = t.Network.WithPlaces(placefile.Finder(gazetteer))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", t.Lanes.Path, err)
	}
	return nil
}
