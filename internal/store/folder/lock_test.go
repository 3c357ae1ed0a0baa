package folder

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

func TestKilledProcessReleasesItsFolder(t *testing.T) {
	const variable = "FOLDER_TEST_HOLD"
	if dir := os.Getenv(variable); dir != "" {
		holdUntilKilled(t, dir)
		return
	}
	dir := t.TempDir()
	child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+dir)
	_, err := child.StdinPipe()
	check(t, err)
	stdout, err := child.StdoutPipe()
	check(t, err)
	check(t, child.Start())
	if line, _ := bufio.NewReader(stdout).ReadString('\n'); line != "ready\n" {
		t.Fatalf("the child said %q", line)
	}
	_, err = Open(options(dir))
	wantRefusal(t, err, "another fbb process", dir)
	check(t, child.Process.Kill())
	_ = child.Wait()

	f := open(t, options(dir))
	if _, err := os.Stat(filepath.Join(f.CheckpointDir(), "cell")); err != nil || !f.Resumed() {
		t.Errorf("resumed: %v; checkpoint: %v", f.Resumed(), err)
	}
	check(t, WriteTable(f, "runs", numbers("runs"), []int{1}))
	check(t, f.Finish())
	wantFiles(t, dir, ManifestName, "runs.csv")
}

func holdUntilKilled(t *testing.T, dir string) {
	f := open(t, options(dir))
	put(t, f.CheckpointDir(), "cell", "saved")
	check(t, WriteTable(f, "runs", numbers("runs"), []int{1}))
	_, err := CreateTable(f, "trace", numbers("trace"))
	check(t, err)
	fmt.Println("ready")
	_, _ = io.ReadAll(os.Stdin)
}

func TestRemovingTheLockFileNeverAdmitsTwo(t *testing.T) {
	dir := t.TempDir()
	var holders, turns atomic.Int32
	var group sync.WaitGroup
	for range 6 {
		group.Go(func() {
			for range 2000 {
				unlock, err := lock(dir)
				if err != nil {
					continue
				}
				if holders.Add(1) > 1 {
					t.Error("two hold the lock")
				}
				turns.Add(1)
				time.Sleep(time.Microsecond)
				holders.Add(-1)
				unlock()
			}
		})
	}
	group.Wait()
	if turns.Load() == 0 {
		t.Error("nobody got the lock")
	}
}

func TestFileSystemWithoutLocks(t *testing.T) {
	for _, errno := range []error{syscall.ENOSYS, syscall.ENOLCK, syscall.EOPNOTSUPP} {
		if err := lockError("out", errno); !strings.Contains(err.Error(), noLockVariable+"=1") {
			t.Errorf("no way out in %q", err)
		}
	}
	t.Setenv(noLockVariable, "1")
	wantFiles(t, open(t, options(t.TempDir())).Dir(), CheckpointName)
}
