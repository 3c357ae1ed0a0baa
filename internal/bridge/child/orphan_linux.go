package child

import "syscall"

// dieWithParent covers the one end that we cannot clean up after: being killed.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
