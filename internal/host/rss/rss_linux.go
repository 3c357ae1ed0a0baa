package rss

import (
	"fmt"
	"os"
	"strings"
)

// peak does not use getrusage, whose figure starts from that of the parent
// process, which may be a large notebook.
func peak() int64 {
	status, err := os.ReadFile("/proc/self/status")
	_, line, found := strings.Cut(string(status), "VmHWM:")
	var kilobytes int64
	if err == nil && found {
		_, _ = fmt.Sscan(line, &kilobytes) // it stays zero if the line is not understood
	}
	return kilobytes << 10
}
