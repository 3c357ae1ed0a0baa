package cli

import (
	"github.com/spf13/cobra"

	"freightbid/internal/folder"
	"freightbid/policy"
)

// commandFlags are the flags of the policies that are other programs.
type commandFlags struct{}

func (f *commandFlags) register(*cobra.Command) {}

// specs returns the policies that the flags define, which join the default list.
// The fields it returns join both the identity and the manifest. It must start
// no process: "fbb slurm" calls it on a login node.
func (f *commandFlags) specs(*app) ([]policy.Spec, folder.Object, error) {
	return nil, nil, nil
}
