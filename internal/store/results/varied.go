package results

import (
	"strings"

	"freightbid/internal/store/folder"
)

// VaryKey is the manifest's key for the flags of --vary, each with its values.
const VaryKey = "vary"

// VariedColumn returns the name of a varied flag's column.
func VariedColumn(flag string) string { return strings.ReplaceAll(flag, "-", "_") }

// VariantName words the values of some flags, as in "hos=fmcsa, fleet-size=50".
func VariantName(flags, values []string) string {
	pairs := make([]string, len(values))
	for i, value := range values {
		pairs[i] = flags[i] + "=" + value
	}
	return strings.Join(pairs, ", ")
}

// WithVariant adds a variant's name, if there is one, to that of a scenario or a policy.
func WithVariant(name, variant string) string {
	if variant == "" {
		return name
	}
	return name + " (" + variant + ")"
}

// Varied returns the flags that the folder's study varied.
func (s *Folder) Varied() (flags []string) {
	var axes folder.Object
	_ = s.Manifest.Get(VaryKey, &axes) // anything else varies nothing
	for _, axis := range axes {
		flags = append(flags, axis.Key)
	}
	return flags
}
