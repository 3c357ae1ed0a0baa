package sharedtest

import (
	"os"
	"path/filepath"
	"testing"
)

type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestMatchGolden(t *testing.T) {
	write := func(content string) string {
		path := filepath.Join(t.TempDir(), "table.csv")
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}
	const header = "state,profit,mean_latency_ms\n"
	golden := write(header + "06,0.00,1.5\n")
	for content, matches := range map[string]bool{
		header + "06,0.01,9\n":                          true,
		header + "06,-0.01,9\n":                         true,
		"state,profit,mean_latency_ms,more\n06,0.00,,x": true,
		header + "06,0.02,1.5\n":                        false,
		header + "06,0.0,1.5\n":                         false,
		header + "06,,1.5\n":                            false,
		header + "6,0.00,1.5\n":                         false,
		header + "07,0.00,1.5\n":                        false,
		header:                                          false,
		"profit,state,mean_latency_ms\n0.00,06,1.5":     false,
		"state,profit\n06,0.00":                         false,
	} {
		r := &recorder{TB: t}
		if MatchGolden(r, write(content), golden); r.failed == matches {
			t.Errorf("%q: matched %v", content, !r.failed)
		}
	}
}
