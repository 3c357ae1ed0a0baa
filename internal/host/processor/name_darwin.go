package processor

import "syscall"

func systemName() string {
	name, _ := syscall.Sysctl("machdep.cpu.brand_string") // empty on an error
	return name
}

// Translated reports whether this is a program for Intel that runs under Rosetta.
func Translated() bool {
	flag, _ := syscall.SysctlUint32("sysctl.proc_translated") // 0 on an error
	return flag == 1
}
