package world

import (
	"encoding/json"
	"os"
	"reflect"
	"testing"

	"freightbid/internal/testing/sharedtest"
	"freightbid/io/config"
)

func TestManifestEqualsTheReferences(t *testing.T) {
	golden, err := os.ReadFile(sharedtest.Path(t, "golden", "full", "freightbidbench_manifest.json"))
	if err != nil {
		t.Fatal(err)
	}
	builtin, err := config.Load(config.Default)
	if err != nil {
		t.Fatal(err)
	}
	ours, err := json.Marshal(map[string]any{"scenarios": describeScenarios(builtin.Scenarios[1:])})
	var got, want struct{ Scenarios any }
	if err != nil || json.Unmarshal(ours, &got) != nil || json.Unmarshal(golden, &want) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %s, %v", ours, err)
	}
}
