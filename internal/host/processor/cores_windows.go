package processor

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func systemCores() Cores {
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetSystemCpuSetInformation")
	if query.Find() != nil {
		return nil
	}
	sets := make([]byte, 1<<16) // room for 2,048 cores
	var length uint32
	if ok, _, _ := query.Call(uintptr(unsafe.Pointer(&sets[0])), uintptr(len(sets)), uintptr(unsafe.Pointer(&length)), 0, 0); uint32(ok) == 0 {
		return nil
	}
	return windowsCores(sets[:length])
}
