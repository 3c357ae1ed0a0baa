package folder

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Differences words each difference between two values of [Options.Identity], as
// in "seed_count is 3 there and 4 now".
func Differences(there, now Object) ([]string, error) {
	a, errA := json.Marshal(hidePrograms(there))
	b, errB := json.Marshal(now)
	if err := errors.Join(errA, errB); err != nil {
		return nil, err
	}
	return differences(a, b), nil
}

// differences names the fields in which two identities differ, with both values.
func differences(stored, wanted json.RawMessage) []string {
	there, now := flatten(stored), flatten(wanted)
	paths := maps.Clone(there)
	maps.Copy(paths, now)
	if there[".command"] != now[".command"] { // then the settings are not comparable
		paths = map[string]string{".command": ""}
	}
	var changes []string
	for _, path := range slices.Sorted(maps.Keys(paths)) {
		if there[path] == now[path] {
			continue
		}
		name := strings.TrimPrefix(strings.TrimPrefix(path, ".settings."), ".")
		if input, hashed := strings.CutPrefix(name, "input_sha256."); hashed && there[path] != "" && now[path] != "" {
			changes = append(changes, "the input "+input+" has other contents")
		} else if policy, hashed := strings.CutSuffix(name, ".command_sha256"); hashed && there[path] != "" && now[path] != "" {
			changes = append(changes, "--policy-cmd "+strings.TrimPrefix(policy, ProgramsKey+".")+" has another command")
		} else {
			changes = append(changes, fmt.Sprintf("%s is %s there and %s now", name, brief(there[path]), brief(now[path])))
		}
	}
	const most = 8
	if len(changes) > most {
		changes = append(changes[:most], fmt.Sprintf("and %d more", len(changes)-most))
	}
	return changes
}

// flatten turns valid JSON into compact values by dotted path. Lists of plain
// values stay whole, and nulls are left out.
func flatten(data json.RawMessage) map[string]string {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber() // seeds may differ beyond the precision of a float64
	var root any
	_ = decoder.Decode(&root)
	found := map[string]string{}
	addLeaves(found, "", root)
	return found
}

func addLeaves(found map[string]string, path string, value any) {
	switch value := value.(type) {
	case nil:
		return
	case map[string]any:
		for key, child := range value {
			addLeaves(found, path+"."+key, child)
		}
		return
	case []any:
		if len(value) > 0 && isObject(value[0]) {
			found[path+".length"] = fmt.Sprint(len(value))
			for i, child := range value {
				addLeaves(found, fmt.Sprintf("%s[%d]", path, i), child)
			}
			return
		}
	}
	text, _ := json.Marshal(value) // it was decoded from JSON
	found[path] = string(text)
}

func isObject(value any) bool {
	_, ok := value.(map[string]any)
	return ok
}

func brief(value string) string {
	const longest = 200
	if runes := []rune(value); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return cmp.Or(value, "unset")
}
