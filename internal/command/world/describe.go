package world

import (
	"freightbid/engine"
	"freightbid/internal/store/folder"
	"freightbid/io/config"
)

// input is a file that was read, under its key in the manifest.
type input struct{ key, path, sha256 string }

func (w *World) inputs() []input {
	inputs := []input{
		{"scenario_config", w.Config.Path, w.Config.SHA256},
		{"lane_table", w.Tables.Lanes.Path, w.Tables.Lanes.SHA256},
		{"state_imbalance_table", w.Tables.Imbalance.Path, w.Tables.Imbalance.SHA256},
	}
	if w.Tables.Places.Path != "" {
		inputs = append(inputs, input{"places", w.Tables.Places.Path, w.Tables.Places.SHA256})
	}
	tenders, fleet := w.replay.SHA256()
	if w.Tenders != "" {
		inputs = append(inputs, input{"tenders", w.Tenders, tenders})
	}
	if w.Fleet != "" {
		inputs = append(inputs, input{"fleet", w.Fleet, fleet})
	}
	return inputs
}

func (w *World) checksums() folder.Object {
	var sums folder.Object
	for _, in := range w.inputs() {
		sums = append(sums, folder.Field{Key: in.key, Value: in.sha256})
	}
	return sums
}

// Identity returns all in the world that decides the results on some scenarios,
// for [folder.Options.Identity]. Paths and the kernel decide nothing. Append the
// command's own settings.
func (w *World) Identity(scenarios ...config.Scenario) folder.Object {
	identity := folder.Object{
		{Key: "mode", Value: w.Options.Mode.String()},
		{Key: "stream_version", Value: w.streamVersion(scenarios)},
		{Key: "scale", Value: w.Options.Scale},
		{Key: "input_sha256", Value: w.checksums()},
		{Key: "disabled_features", Value: w.DisabledFeatures()},
		{Key: "scenarios", Value: describeScenarios(scenarios)},
	}
	// A setting at its default stays out, so that folders from before it still resume.
	if w.Options.HOS != engine.BenchmarkHOS {
		identity = append(identity, folder.Field{Key: "hos", Value: w.Options.HOS.String()})
	}
	if w.Options.Dispatch != engine.RuleDispatch {
		identity = append(identity, folder.Field{Key: "dispatch", Value: w.Options.Dispatch.String()})
	}
	if w.startsAtLoads() {
		identity = append(identity, folder.Field{Key: "trucks_start", Value: "at the first loads"})
	}
	// Earlier versions read such files to the letter, and their cells must not mix with ours.
	if inferences := w.replay.Inferences(); len(inferences) > 0 {
		identity = append(identity, folder.Field{Key: "replay_inferences", Value: inferences})
	}
	for _, setting := range w.dateSettings() {
		if setting.Value != nil {
			identity = append(identity, setting)
		}
	}
	return identity
}

// dateSettings has nil for a setting that was not given.
func (w *World) dateSettings() folder.Object {
	settings := folder.Object{{Key: "time_zone"}, {Key: "date_order"}}
	for i, value := range []string{w.dates.TimeZone, w.dates.DateOrder} {
		if value != "" {
			settings[i].Value = value
		}
	}
	return settings
}

// Manifest returns the manifest's fields about the world and some scenarios, for
// [folder.Folder.Finish]. Append the command's own.
func (w *World) Manifest(scenarios ...config.Scenario) folder.Object {
	var paths, enabled folder.Object
	for _, in := range w.inputs()[1:] {
		paths = append(paths, folder.Field{Key: in.key, Value: in.path})
	}
	for _, f := range w.features() {
		enabled = append(enabled, folder.Field{Key: f.name, Value: !f.disabled})
	}
	manifest := folder.Object{
		{Key: "benchmark_version", Value: w.Config.BenchmarkVersion},
		{Key: "scenario_config_version", Value: w.Config.ScenarioVersion},
		{Key: "policy_set_version", Value: w.Config.PolicySetVersion},
		{Key: "scenario_config_path", Value: w.Config.Path},
		{Key: "mode", Value: w.Options.Mode.String()},
		{Key: "kernel", Value: w.Options.Kernel.String()},
		{Key: "stream_version", Value: w.streamVersion(scenarios)},
		{Key: "scale", Value: w.Options.Scale},
		{Key: "dispatch", Value: w.Options.Dispatch.String()},
		{Key: "hos", Value: w.Options.HOS.String()},
		{Key: "network", Value: w.Network.Name()},
		{Key: "source_inputs", Value: paths},
		{Key: "input_sha256", Value: w.checksums()},
		{Key: "feasibility_layer", Value: folder.Object{
			{Key: "individual_truck_state", Value: true},
			{Key: "version", Value: "v0.2"},
			{Key: "enabled", Value: true},
			{Key: "features", Value: enabled},
			{Key: "disabled_features", Value: w.DisabledFeatures()},
		}},
		{Key: "scenarios", Value: describeScenarios(scenarios)},
	}
	if inferences := w.replay.Inferences(); len(inferences) > 0 {
		manifest = append(manifest, folder.Field{Key: "replay_inferences", Value: inferences})
	}
	manifest = append(manifest, w.dateSettings()...)
	if departures := w.Departures(scenarios...); len(departures) > 0 {
		manifest = append(manifest, folder.Field{Key: folder.DeparturesKey, Value: departures})
	}
	return manifest
}

type feature struct {
	name     string // the reference's
	disabled bool
}

func (w *World) features() []feature {
	return []feature{
		{"pickup_reach_time", w.Options.NoPickupReach},
		{"pickup_delivery_windows", w.Options.NoTimeWindows},
		{"simplified_hos_11_14_10", w.Options.NoHOS},
		{"stochastic_pickup_dropoff_yard_delays", w.Options.NoYardDelays},
	}
}

// DisabledFeatures names the ablations in force, as the manifest does.
func (w *World) DisabledFeatures() []string {
	names := []string{}
	for _, f := range w.features() {
		if f.disabled {
			names = append(names, f.name)
		}
	}
	return names
}
