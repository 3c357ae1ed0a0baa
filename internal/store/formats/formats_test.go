package formats

import (
	"strings"
	"testing"

	"freightbid/internal/fault"
)

func TestReleasedVersionsAreReadAndLaterOnesRefused(t *testing.T) {
	released := map[Format]int{
		Table: 1, Folder: 1, Journal: 2, Checkpoint: 1, ValuePolicy: 2, SlurmStudy: 1, PolicyProtocol: 1, EnvProtocol: 1,
	}
	for format, version := range released {
		if err := format.Check("file", version); err != nil {
			t.Errorf("format %d: %v", format, err)
		}
		if err := format.Check("file", format.Current()+1); !fault.IsInput(err) || !strings.Contains(err.Error(), "use a newer fbb") {
			t.Errorf("format %d, from the future: %v", format, err)
		}
		for i, v := range format.versions() {
			if v.change == "" || v.migration == "" {
				t.Errorf("version %d of format %d does not say what changed and how to migrate", i+2, format)
			}
		}
	}
}
