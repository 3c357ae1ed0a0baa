package cli

import (
	"github.com/spf13/cobra"

	"freightbid/internal/folder"
	"freightbid/internal/world"
	"freightbid/policy"
)

// trainedFlags are the flags of the policies that can be trained ahead of a run.
type trainedFlags struct{}

func (f *trainedFlags) register(*cobra.Command) {}

// apply fills in the settings that the flags stand for. The fields it returns
// join both the identity and the manifest, so they name files by their SHA-256.
func (f *trainedFlags) apply(*world.World, *policy.Settings) (folder.Object, error) {
	return nil, nil
}
