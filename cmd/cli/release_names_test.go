package cli

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func wantReleasedNames(t *testing.T, list string, current map[string]bool) {
	t.Helper()
	for _, r := range releases {
		for _, line := range r.names(t, list) {
			if !current[line] {
				t.Errorf("gone or changed since %s: %s", r, line)
			}
		}
	}
}

// A flag's type, to a script, is whether it takes the next word as its value.
func TestTheReleasesFlagsRemain(t *testing.T) {
	current := map[string]bool{}
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		current[cmd.CommandPath()] = true
		add := func(f *pflag.Flag) {
			line := cmd.CommandPath() + " --" + f.Name
			if f.NoOptDefVal == "" {
				line += " VALUE"
			}
			current[line] = true
		}
		cmd.LocalFlags().VisitAll(add)
		cmd.InheritedFlags().VisitAll(add)
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(new(app).rootCommand())
	wantReleasedNames(t, "flags.txt", current)
}

func TestTheReleasesColumnsRemain(t *testing.T) {
	current := map[string]bool{}
	for _, section := range tableSections() {
		for _, table := range section.tables {
			for _, c := range table.Columns {
				current[strings.TrimSpace(strings.Join([]string{table.Name, c.Name, c.Type, c.Unit}, " "))] = true
			}
		}
	}
	wantReleasedNames(t, "columns.txt", current)
}
