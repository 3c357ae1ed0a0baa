//go:build unix

package child

import (
	"os/exec"
	"syscall"
)

// startGroup starts a command as the leader of a new process group, and returns
// the function that kills the group.
func startGroup(cmd *exec.Cmd) (func(), error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	leader := cmd.Process.Pid
	return func() {
		_ = syscall.Kill(-leader, syscall.SIGKILL)
		_ = cmd.Process.Kill() // in case it has moved to another group
	}, nil
}
