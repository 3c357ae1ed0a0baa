package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"
)

// A topic is a heading of --help. A flag without one is its command's own.
type topic string

const (
	ownTopic      topic = "Flags"
	scenarioTopic topic = "Scenario, network and replayed files"
	rulesTopic    topic = "Rules and ablations"
	teacherTopic  topic = "The teacher and the cascade"
	trainedTopic  topic = "Trained policies"
	programTopic  topic = "Policies that are other programs"
	engineTopic   topic = "Engine"
	outputTopic   topic = "Output"
)

func topics() []topic {
	return []topic{ownTopic, scenarioTopic, rulesTopic, teacherTopic, trainedTopic, programTopic, engineTopic, outputTopic}
}

const topicKey = "fbb_topic"

func topicOf(f *pflag.Flag) topic {
	if names := f.Annotations[topicKey]; names != nil {
		return topic(names[0])
	}
	return ownTopic
}

// holds puts the named flags under the topic.
func (t topic) holds(cmd *cobra.Command, names ...string) {
	for _, name := range names {
		_ = cmd.Flags().SetAnnotation(name, topicKey, []string{string(t)}) // a test looks for each topic
	}
}

// begin starts registering a set of shared flags. The function it returns puts under
// the topic those that have been added since, unless they have one by then.
func (t topic) begin(cmd *cobra.Command) (end func()) {
	earlier := map[string]bool{}
	cmd.Flags().VisitAll(func(f *pflag.Flag) { earlier[f.Name] = true })
	return func() {
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !earlier[f.Name] && f.Annotations[topicKey] == nil {
				t.holds(cmd, f.Name)
			}
		})
	}
}

// usage prints what follows a command's description in its help.
func (a *app) usage(cmd *cobra.Command) error {
	var b strings.Builder
	b.WriteString("Usage:\n  " + cmd.UseLine() + "\n")
	if cmd.HasAvailableSubCommands() {
		b.WriteString("  " + cmd.CommandPath() + " [command]\n")
	}
	if cmd.HasExample() {
		b.WriteString("\nExamples:\n" + cmd.Example + "\n")
	}
	if cmd.HasAvailableSubCommands() {
		b.WriteString("\nCommands:\n")
		for _, child := range cmd.Commands() {
			if child.IsAvailableCommand() || child.Name() == "help" {
				fmt.Fprintf(&b, "  %-*s %s\n", child.NamePadding(), child.Name(), child.Short)
			}
		}
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	for _, t := range topics() {
		group := pflag.NewFlagSet("", pflag.ContinueOnError)
		group.SortFlags = false
		flags.VisitAll(func(f *pflag.Flag) {
			if topicOf(f) == t {
				group.AddFlag(f)
			}
		})
		if group.HasAvailableFlags() {
			fmt.Fprintf(&b, "\n%s:\n%s", t, group.FlagUsagesWrapped(terminalWidth(a.stdout)))
		}
	}
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&b, "\nSee '%s COMMAND --help' for more on a command.\n", cmd.CommandPath())
	}
	_, err := io.WriteString(cmd.OutOrStderr(), b.String())
	return err
}

// terminalWidth is 0, which wraps no line, for anything but a terminal.
func terminalWidth(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			return width
		}
	}
	return 0
}
