//go:build unix && !linux

package child

import "syscall"

// dieWithParent needs Linux. Elsewhere an orphan sees the end of its stdin.
func dieWithParent(*syscall.SysProcAttr) {}
