//go:build !darwin && !windows

package processor

import "os"

func systemCores() Cores { return linuxCores(os.DirFS("/sys/devices")) }
