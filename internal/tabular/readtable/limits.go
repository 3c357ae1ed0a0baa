package readtable

import (
	"fmt"
	"io"
)

// Limits, far above real use, that keep a wrong or damaged file from
// exhausting the machine.
const (
	maxRows          = 100_000_000
	maxFileBytes     = 64 << 30 // also of what a stream, gzip or Parquet file unpacks to
	maxMemoryBytes   = 2 << 30  // held at once: JSON, a block, a piped file that is not delimited text
	maxWorkbookBytes = 1 << 29  // unpacked; the library holds about ten times as much
	maxRowBytes      = 1 << 20
	maxColumns       = 16_384
	maxNesting       = 32
	maxParts         = 100_000
	maxTitleRows     = 100
)

var errTooWide = fmt.Errorf("has more than the limit of %d columns", maxColumns)

func tooManyRows(limit int) error { return fmt.Errorf("has more than the limit of %d rows", limit) }

func tooLarge(limit int64) error {
	return fmt.Errorf("holds more than the limit of %d GiB", limit>>30)
}

// limited fails where io.LimitReader would pretend that the file had ended.
type limited struct {
	in          io.Reader
	left, limit int64
}

func (l *limited) Read(p []byte) (int, error) {
	n, err := l.in.Read(p)
	if l.left -= int64(n); l.left < 0 {
		return 0, tooLarge(l.limit)
	}
	return n, err
}
