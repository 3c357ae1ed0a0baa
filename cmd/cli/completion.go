package cli

import (
	"strings"

	"github.com/spf13/cobra"
)

// complete offers a flag's choices to the shell, also after a comma in a list.
func complete(cmd *cobra.Command, flag string, choices ...string) {
	completeWith(cmd, flag, cobra.ShellCompDirectiveNoFileComp, func() []string { return choices })
}

// completeWith is complete for choices that depend on other flags, or that may also be paths.
func completeWith(cmd *cobra.Command, flag string, directive cobra.ShellCompDirective, choices func() []string) {
	offer := func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		var offers []string
		for _, choice := range choices() {
			if offer := typed[:strings.LastIndex(typed, ",")+1] + choice; strings.HasPrefix(offer, typed) {
				offers = append(offers, offer)
			}
		}
		return offers, directive
	}
	_ = cmd.RegisterFlagCompletionFunc(flag, offer) // it fails only for a flag that does not exist
}
