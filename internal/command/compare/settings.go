package compare

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/command/scale"
	"freightbid/internal/host/processor"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/results"
	"freightbid/policy"
	"freightbid/rollout"
)

// Setting is a field in which the two manifests differ.
type Setting struct {
	Name, A, B string
	SpeedOnly  bool // it cannot change a result
}

// bearing tells what a key of the manifest can change. A key that is not listed
// may change the results, so that a new setting is never overlooked.
func bearing(key string) (outcome, speed bool) {
	switch key {
	case "language", "cpu", "build", "kernel", "workers", "trace", "timeline", "kernels", "worker_counts", "decisions", "teacher_sample":
		return false, true
	case "format_version", "go", "python", "command", "elapsed_seconds", "outputs", "row_counts", "files", "identity", "additions", "notes", results.LatencyNoteKey, folder.WarningsKey,
		"preset", "preset_description", "scenario_config_path", "source_inputs", "network", "shard", "merged_from", "seed_pairs",
		folder.DeparturesKey, // it repeats other keys
		// Which policies played shows in the rows.
		"policies", "evaluated_policies", "cascade_policy", "cascade_bands_dollars", "scarcity_thresholds", "rollout_budgets", "sweep", "trucks":
		return false, false
	}
	return true, false
}

func differentSettings(a, b *results.Runs) []Setting {
	if a.Manifest == nil || b.Manifest == nil {
		if a.Mode != b.Mode && a.Mode != "" && b.Mode != "" {
			return []Setting{{Name: "mode", A: a.Mode, B: b.Mode}}
		}
		return nil
	}
	left, right := fieldsOf(a), fieldsOf(b)
	dropIncomparable(left, right)
	var settings []Setting
	x, y := map[string]string{}, map[string]string{}
	flatten(x, "", left)
	flatten(y, "", right)
	names := maps.Clone(x)
	maps.Copy(names, y)
	for _, speedOnly := range []bool{false, true} {
		for _, name := range slices.Sorted(maps.Keys(names)) {
			absent := "unset"
			if strings.HasSuffix(name, "multiplier") {
				absent = "1"
			}
			top, _, _ := strings.Cut(name, ".")
			results, speed := bearing(top)
			if s := (Setting{name, cmp.Or(x[name], absent), cmp.Or(y[name], absent), speed}); s.A != s.B && (results || speed) && speed == speedOnly {
				settings = append(settings, s)
			}
		}
	}
	return settings
}

// fieldsOf decodes a manifest, and fills in what the reference leaves unsaid.
func fieldsOf(t *results.Runs) map[string]any {
	teacher, _ := rollout.Config{}.Resolve() // the paper's, which is valid
	fields := map[string]any{
		"mode": t.Mode, "scale": 1, "dispatch": engine.RuleDispatch.String(), "hos": engine.BenchmarkHOS.String(), "trace": false,
		"timeline": false, "rollout_replications": teacher.Replications, "rollout_hours": teacher.Hours, "rollout_rate": teacher.Rate,
	}
	for _, field := range t.Manifest {
		var value any
		_ = t.Manifest.Get(field.Key, &value) // it was read as JSON
		fields[field.Key] = value
	}
	if seed, ok := fields["eval_seed"].(float64); ok && fields["trucks"] != nil && fields["demand"] == nil {
		// A scaling study of version 0.1.0 had one seed, and none of these settings.
		maps.Copy(fields, map[string]any{
			"seed_count": 1, "first_seed": seed - 1, "demand": scale.ProportionalDemand, "baseline": scale.AutoBaseline,
			"rollout_trucks": policy.DefaultSampleTrucks, "ceiling": false, "ceiling_max_trucks": 0,
		})
	}
	// Beside a sweep, these hold only its first values.
	sweep, _ := fields["sweep"].(map[string]any)
	for key, swept := range map[string]string{
		"rollout_replications": "rollout_replications", "rollout_hours": "rollout_hours", "rollout_deadline_ns": "rollout_deadlines_ns",
	} {
		if list, _ := sweep[swept].([]any); len(list) > 1 {
			fields[key] = list
		}
	}
	if pairs, _ := fields["seed_pairs"].([]any); len(pairs) > 0 && fields["seed_count"] == nil {
		first, _ := pairs[0].(map[string]any)
		fields["seed_count"], fields["first_seed"] = len(pairs), first["train_seed"]
	}
	if fields["language"] = fmt.Sprint("Go ", fields["go"]); fields["python"] != nil {
		fields["language"] = fmt.Sprint("Python ", fields["python"])
	}
	if cpu, ok := fields["cpu"].(map[string]any); ok {
		delete(cpu, "features")      // dozens of words, of which "kernel" has the gist
		delete(cpu, "clock_step_ns") // it is measured, so no two folders agree
		var described struct {
			Kinds processor.Cores `json:"core_kinds"`
		}
		if t.Manifest.Get("cpu", &described) == nil && described.Kinds != nil {
			cpu["core_kinds"] = described.Kinds.String()
		}
	}
	if layer, ok := fields["feasibility_layer"].(map[string]any); ok {
		delete(layer, "disabled_features") // "features" says the same
	}
	return fields
}

// dropIncomparable removes what only one side can have.
func dropIncomparable(a, b map[string]any) {
	native := a["mode"] == engine.Native.String() && b["mode"] == engine.Native.String()
	summed := a["input_sha256"] != nil && b["input_sha256"] != nil
	for _, side := range [][2]map[string]any{{a, b}, {b, a}} {
		fields, other := side[0], side[1]
		if !native {
			delete(fields, "stream_version")
		}
		for _, key := range []string{"cpu", "build", "workers"} {
			if other[key] == nil { // the reference does not record it
				delete(fields, key)
			}
		}
		cpu, _ := fields["cpu"].(map[string]any)
		if otherCPU, ok := other["cpu"].(map[string]any); ok { // an earlier release records less of it
			maps.DeleteFunc(cpu, func(key string, _ any) bool { return otherCPU[key] == nil })
		}
		if sums, ok := fields["input_sha256"].(map[string]any); ok {
			delete(sums, "scenario_config") // "scenarios" has all of it that counts
		}
		if inputs, ok := fields["source_inputs"].(map[string]any); ok && !summed {
			// The reference records no checksums, so the files' names must do.
			delete(fields, "input_sha256")
			for key, file := range inputs {
				fields[key] = path.Base(strings.ReplaceAll(fmt.Sprint(file), `\`, "/"))
			}
		}
		scenarios, _ := fields["scenarios"].(map[string]any)
		others, _ := other["scenarios"].(map[string]any)
		maps.DeleteFunc(scenarios, func(key string, _ any) bool { return others[key] == nil })
	}
}

// flatten spells out the leaves of decoded JSON by their dotted paths.
func flatten(into map[string]string, name string, value any) {
	switch value := value.(type) {
	case nil:
		return
	case string:
		into[name] = value
		return
	case map[string]any:
		for key, child := range value {
			flatten(into, strings.TrimPrefix(name+"."+key, "."), child)
		}
		return
	case []any:
		if slices.ContainsFunc(value, func(item any) bool { _, ok := item.(map[string]any); return ok }) {
			for i, child := range value {
				flatten(into, fmt.Sprintf("%s.%d", name, i+1), child)
			}
			return
		}
	}
	text, _ := json.Marshal(value) // it was decoded from JSON
	into[name] = string(text)
}
