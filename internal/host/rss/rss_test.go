package rss

import (
	"bytes"
	"runtime"
	"testing"
)

func TestPeakFollowsMemoryInUse(t *testing.T) {
	const size = 64 << 20
	held := bytes.Repeat([]byte{1}, size)
	if got := Peak(); got < size || got > 100*size {
		t.Errorf("the peak is %d bytes while holding %d", got, size)
	}
	runtime.KeepAlive(held)
}
