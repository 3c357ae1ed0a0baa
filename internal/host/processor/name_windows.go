package processor

import (
	"strings"

	"golang.org/x/sys/windows/registry"
)

func systemName() string {
	key, err := registry.OpenKey(registry.LOCAL_MACHINE, `HARDWARE\DESCRIPTION\System\CentralProcessor\0`, registry.QUERY_VALUE)
	if err != nil {
		return ""
	}
	defer key.Close()
	name, _, _ := key.GetStringValue("ProcessorNameString") // empty on an error
	return strings.TrimSpace(name)
}

// Translated reports whether this is a program for Intel that runs under Rosetta.
func Translated() bool { return false }
