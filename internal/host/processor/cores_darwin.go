package processor

import "syscall"

func systemCores() Cores { return appleCores(syscall.Sysctl, syscall.SysctlUint32) }
