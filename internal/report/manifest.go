package report

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/host/processor"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
)

type fact struct{ Name, Value string }

// manifestText follows keys into the manifest and words what it finds: a text,
// a number or a list. Anything else, or nothing, is "".
func (s *source) manifestText(keys ...string) string {
	object := s.Manifest
	for _, key := range keys[:len(keys)-1] {
		var inner folder.Object
		if object.Get(key, &inner) != nil {
			return ""
		}
		object = inner
	}
	var value any
	if object.Get(keys[len(keys)-1], &value) != nil {
		return ""
	}
	switch value := value.(type) {
	case string:
		return value
	case float64:
		return strconv.FormatFloat(value, 'f', -1, 64)
	case []any:
		words := make([]string, len(value))
		for i, item := range value {
			words[i] = fmt.Sprint(item)
		}
		return strings.Join(words, ", ")
	}
	return ""
}

// facts are what a reader needs to know about how the results were made.
func (s *source) facts() []fact {
	var facts []fact
	add := func(name, value string) {
		if value != "" {
			facts = append(facts, fact{name, value})
		}
	}
	if s.Manifest.Has(carrier.AnswersKey) { // its reader has no use for the machine
		add("Log", filepath.Base(s.manifestText("source_inputs", "log")))
		return facts
	}
	add("Benchmark", s.manifestText("benchmark_version"))
	add("Network", s.manifestText("network"))
	add("Mode", s.Mode())
	if scale := s.manifestText("scale"); scale != "1" {
		add("Scale", scale)
	}
	add("Turned off", s.manifestText("feasibility_layer", "disabled_features"))
	add("Python reference", s.manifestText("python"))
	add("CPU", s.manifestText("cpu", "name"))
	add("Cores", s.cores())
	if results.HasTimes(s.Folder) {
		add("Clock step", s.clockStep())
	}
	add("Kernel", s.manifestText("kernel"))
	if seconds := 0.0; s.Manifest.Get("elapsed_seconds", &seconds) == nil && seconds > 0 {
		add("Took", printtable.Duration(seconds*1e9))
	}
	return facts
}

// machine is what a manifest says of the cores and the clock. An older one says neither.
type machine struct {
	Kinds processor.Cores `json:"core_kinds"`
	Step  float64         `json:"clock_step_ns"`
}

func (s *source) cpu() (cpu machine) {
	_ = s.Manifest.Get("cpu", &cpu) // the page stands without it
	return cpu
}

func (s *source) cores() string {
	if kinds := s.cpu().Kinds; len(kinds) > 1 {
		return kinds.String()
	}
	return s.manifestText("cpu", "logical_cores")
}

func (s *source) clockStep() string {
	if step := s.cpu().Step; step > 0 {
		return printtable.Duration(step)
	}
	return ""
}

// departures lists the settings that leave the paper's benchmark. A folder that has
// no such list may still have been scaled, ablated or replayed.
func (s *source) departures() string {
	if listed := s.manifestText(folder.DeparturesKey); listed != "" {
		return listed
	}
	var names []string
	if scale := s.manifestText("scale"); scale != "" && scale != "1" {
		names = append(names, "--scale "+scale)
	}
	if off := s.manifestText("feasibility_layer", "disabled_features"); off != "" {
		names = append(names, "without "+off)
	}
	for _, replayed := range []string{"tenders", "fleet"} {
		if path := s.manifestText("source_inputs", replayed); path != "" {
			names = append(names, "--"+replayed+" "+path)
		}
	}
	return strings.Join(names, ", ")
}

// conflict names a setting in which two folders' manifests are known to differ,
// so that equal seeds do not give them equal problems.
func (s *source) conflict(other *source) string {
	if s.Manifest == nil || other.Manifest == nil {
		return ""
	}
	if a, b := s.Mode(), other.Mode(); a != "" && b != "" && a != b {
		return fmt.Sprintf("its mode is %s, not %s", b, a)
	}
	if a, b := s.hos(), other.hos(); a != b {
		return fmt.Sprintf("it has --hos %s, not %s", b, a)
	}
	if s.manifestText("feasibility_layer", "disabled_features") != other.manifestText("feasibility_layer", "disabled_features") {
		return "it has other features turned off"
	}
	drawAlike := s.correctsLowRates() && other.correctsLowRates()
	if a, b := s.streams(), other.streams(); a != "" && b != "" && a != b && !drawAlike {
		return "its manifest has another stream_version"
	}
	for _, keys := range [][]string{
		{"scale"}, {"input_sha256", "lane_table"}, {"input_sha256", "state_imbalance_table"},
		{"input_sha256", "scenario_config"}, {"scenario_config_version"},
	} {
		if a, b := s.manifestText(keys...), other.manifestText(keys...); a != "" && b != "" && a != b {
			return "its manifest has another " + strings.Join(keys, ".")
		}
	}
	if key, value := s.changedValue(other); key != "" {
		return fmt.Sprintf("its scenario %s has another %s", key, value)
	}
	for _, replayed := range []string{"tenders", "fleet"} {
		if s.manifestText("input_sha256", replayed) != other.manifestText("input_sha256", replayed) {
			return "it was made from other --" + replayed
		}
	}
	for _, key := range []string{"time_zone", "date_order"} {
		if s.manifestText("input_sha256", "tenders") != "" && s.manifestText(key) != other.manifestText(key) {
			return "it read the tenders with another --" + strings.ReplaceAll(key, "_", "-")
		}
	}
	return ""
}

func (s *source) streams() string { return s.manifestText("stream_version") }

// correctsLowRates reports a folder that is later than version 0.1.0, and so records its
// hours of service. Two such have the same tenders for the same settings: a higher
// stream version then means only that one's policies drew at a low rate.
func (s *source) correctsLowRates() bool {
	version := 0
	return s.manifestText("hos") != "" && s.Manifest.Get("stream_version", &version) == nil && version <= engine.LowRateStreamVersion
}

// hos is the benchmark's in a folder that does not say, as no other rule wrote those.
func (s *source) hos() string { return cmp.Or(s.manifestText("hos"), engine.BenchmarkHOS.String()) }

func (s *source) dispatchesFreely() bool {
	return s.manifestText("dispatch") == engine.FreeDispatch.String()
}

func (s *source) chargesForTrucks() bool {
	var scenarios folder.Object
	_ = s.Manifest.Get("scenarios", &scenarios) // without them no cost is known
	return slices.ContainsFunc(scenarios, func(scenario folder.Field) bool {
		return s.manifestText("scenarios", scenario.Key, "truck_day_cost") != ""
	})
}

// changedValue finds a scenario of both folders, and a value of it that a flag has made differ.
func (s *source) changedValue(other *source) (scenario, value string) {
	var scenarios folder.Object
	_ = s.Manifest.Get("scenarios", &scenarios) // without them there is nothing to compare
	for _, field := range scenarios {
		if other.manifestText("scenarios", field.Key, "scenario") == "" {
			continue
		}
		for _, value := range []string{"fleet_size", "loads_per_hour", "horizon_hours", "truck_day_cost"} {
			if s.manifestText("scenarios", field.Key, value) != other.manifestText("scenarios", field.Key, value) {
				return field.Key, value
			}
		}
	}
	return "", ""
}
