package processor

import "syscall"

func systemName() string {
	name, _ := syscall.Sysctl("machdep.cpu.brand_string") // empty on an error
	return name
}
