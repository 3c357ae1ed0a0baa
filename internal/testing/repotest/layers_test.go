package repotest

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

// goTool runs the go command in the checkout, with extra environment variables,
// and returns all that it prints.
func goTool(t *testing.T, env []string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Env = sharedtest.Root(t), append(os.Environ(), env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %v: %v\n%s", args, err, out)
	}
	return string(out)
}

// layers lists the public folders from the bottom up.
var layers = [][]string{
	{"soa"}, {"engine"}, {"rollout", "lagrangian", "exactdp"}, {"policy"}, {"io"}, {"study"}, {"bench"}, {"cmd"}, {"examples"},
}

func top(path string) string {
	folder, _, _ := strings.Cut(strings.TrimPrefix(path, "freightbid/"), "/")
	return folder
}

func layer(path string) int {
	return slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, top(path)) })
}

// Dependencies are followed through internal/, so a package there takes the layer
// of the highest that it imports.
func TestImportsPointDown(t *testing.T) {
	for line := range strings.Lines(goTool(t, nil, "list", "-f", `{{.ImportPath}} {{join .Deps " "}}`, "./...")) {
		fields := strings.Fields(line)
		path := fields[0]
		if top(path) == "internal" || !strings.HasPrefix(path, "freightbid/") { // or a note of a download
			continue
		}
		if layer(path) < 0 {
			t.Errorf("%s is in no layer", path)
		}
		for _, dependency := range fields[1:] {
			ours := strings.HasPrefix(dependency, "freightbid/")
			if ours && top(dependency) != top(path) && layer(dependency) >= layer(path) {
				t.Errorf("%s depends on %s, which is not below it", path, dependency)
			}
			if strings.Contains(dependency, "apache/arrow") && layer(path) < layer("io") {
				t.Errorf("%s depends on Arrow, but is below io", path)
				break
			}
		}
	}
}

// groups lists the folders of internal/ from the bottom up. Test helpers may use
// any of them, and only tests may use the helpers.
var groups = [][]string{
	{"fault", "kernelgen"}, {"numeric", "names", "host"}, {"road", "tabular"}, {"store", "bridge"}, {"carrier"}, {"report"}, {"command"}, {"testing"},
}

func group(path string) (name string, level int) {
	name = top(strings.TrimPrefix(path, "freightbid/internal/"))
	return name, slices.IndexFunc(groups, func(names []string) bool { return slices.Contains(names, name) })
}

func TestInternalImportsPointDown(t *testing.T) {
	const internal = "freightbid/internal/"
	for line := range strings.Lines(goTool(t, nil, "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...")) {
		fields := strings.Fields(line)
		path := fields[0]
		name, level := group(path)
		if strings.HasPrefix(path, internal) && level < 0 {
			t.Errorf("%s is in no group", path)
		}
		for _, imported := range fields[1:] {
			if !strings.HasPrefix(imported, internal) || imported == internal+"store/formats" { // which every writer needs
				continue
			}
			switch otherName, otherLevel := group(imported); {
			case strings.HasPrefix(path, internal):
				if otherName != name && otherLevel >= level {
					t.Errorf("%s imports %s, which is not below it", path, imported)
				}
			case otherName == "testing":
				t.Errorf("%s imports %s, which is for tests", path, imported)
			case (otherName == "command" || otherName == "report") && top(path) != "cmd":
				t.Errorf("%s imports %s, which only the command line may", path, imported)
			}
		}
	}
}

func TestTheArchitecturePageDescribesEachGroup(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(sharedtest.Root(t), "docs", "architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range slices.Concat(groups...) {
		if !strings.Contains(string(page), "| `"+name+"` |") {
			t.Errorf("docs/architecture.md has no line on internal/%s", name)
		}
	}
}
