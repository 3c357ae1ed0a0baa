package cli

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

var recordWith = flag.String("record-with", "", "a released fbb, whose results TestTheReleasesSeeds writes down")

// Each file under seeds/ is a command line and then what the release made of it.
// Only a released binary rewrites them, so make generate cannot hide a change.
func TestTheReleasesSeeds(t *testing.T) {
	for _, r := range releases {
		t.Run(string(r), r.testSeeds)
	}
}

func (r pinnedRelease) testSeeds(t *testing.T) {
	paths, _ := filepath.Glob(r.path("seeds", "*.txt"))
	if len(paths) == 0 {
		t.Fatalf("%s has no seeds", r)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txt"), func(t *testing.T) {
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			lines := strings.Split(strings.TrimSpace(string(data)), "\n")
			command, want, dir := lines[0], lines[1:], t.TempDir()
			args := into(dir, strings.TrimPrefix(command, "fbb ")+" --format parquet")
			if *recordWith != "" {
				if out, err := exec.CommandContext(t.Context(), *recordWith, args...).CombinedOutput(); err != nil {
					t.Fatalf("%v\n%s", err, out)
				}
				text := command + "\n" + strings.Join(r.resultLines(t, dir, args), "\n") + "\n"
				if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
					t.Fatal(err)
				}
				return
			}
			fbb(t, args...)
			got := r.resultLines(t, dir, args)
			if len(got) != len(want) {
				t.Fatalf("%s: %d lines of results, and %d in the release", command, len(got), len(want))
			}
			for i := range want {
				if got[i] != want[i] {
					t.Errorf("%s\n     now: %s\nreleased: %s", command, got[i], want[i])
				}
			}
		})
	}
}

// resultLines describes a run folder: a line for each run, with its profit and a
// checksum of its row, then a checksum of each part of the trace.
func (r pinnedRelease) resultLines(t *testing.T, dir string, args []string) (lines []string) {
	t.Helper()
	name := func(row sharedtest.Row) string {
		return strings.Join(strings.Fields(fmt.Sprintln(row["scenario"], row["eval_seed"], row["policy"], row["cascade_band_dollars"], row["rollout_budget"])), " ")
	}
	for _, row := range r.exactRows(t, dir, "freightbidbench_policy_runs") {
		lines = append(lines, fmt.Sprintf("%s: profit %s, row %s", name(row), row["profit"], checksum(row)))
	}
	var trace []string
	if slices.Contains(args, "--timeline") {
		trace = []string{"tenders", "fleet", "decisions", "truck_timeline"}
	} else if slices.Contains(args, "--trace") {
		trace = []string{"tenders", "fleet", "decisions"}
	}
	for _, table := range trace {
		var order []string
		parts := map[string][]sharedtest.Row{}
		for _, row := range r.exactRows(t, dir, table) {
			part := name(row)
			if parts[part] == nil {
				order = append(order, part)
			}
			parts[part] = append(parts[part], row)
		}
		for _, part := range order {
			lines = append(lines, fmt.Sprintf("%s: %s %s", part, table, checksum(parts[part]...)))
		}
	}
	return lines
}

// checksum relies on fmt, which prints a map in the order of its keys.
func checksum(rows ...sharedtest.Row) string {
	sum := sha256.Sum256(fmt.Append(nil, rows))
	return fmt.Sprintf("%x", sum[:6])
}
