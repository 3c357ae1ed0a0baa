package clock

import (
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Source names what [Now] reads.
const Source = "QueryPerformanceCounter"

var (
	kernel32  = windows.NewLazySystemDLL("kernel32.dll")
	counter   = kernel32.NewProc("QueryPerformanceCounter").Addr()
	frequency = query(kernel32.NewProc("QueryPerformanceFrequency").Addr())
)

// query calls one of the two functions, which cannot fail since Windows XP. Unlike
// Proc.Call, SyscallN leaves the number on the stack, so a reading allocates nothing.
func query(function uintptr) (number int64) {
	_, _, _ = syscall.SyscallN(function, uintptr(unsafe.Pointer(&number)))
	return number
}

// Now returns the time since some fixed moment.
func Now() time.Duration { return fromCounter(query(counter), frequency) }
