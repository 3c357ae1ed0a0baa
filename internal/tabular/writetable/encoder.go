package writetable

import (
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/ipc"
)

// arrowStream is the IPC stream format, which only Stream writes.
const arrowStream Format = "arrows"

// encoder turns row groups into the bytes of one format.
type encoder interface {
	Write(arrow.Record) error
	Close() error
}

func newEncoder(format Format, to *sink, schema *arrow.Schema, decimals []int) (encoder, error) {
	switch format {
	case CSV:
		return newCSVEncoder(to, schema, decimals), nil
	case Parquet:
		return newParquetEncoder(to, schema)
	case Arrow: // uncompressed, so that readers can map it into memory
		return ipc.NewFileWriter(to, ipc.WithSchema(schema))
	case arrowStream:
		return ipc.NewWriter(to, ipc.WithSchema(schema)), nil
	}
	return nil, fmt.Errorf("unknown table format %q", format)
}

// sink stands between an encoder and its destination. Arrow v17's Parquet
// writer panics on some failed writes and ignores others, so the sink tells it
// that all is well and keeps the first failure for the Writer. Having no Close,
// it also stops that writer from closing the destination.
type sink struct {
	to      io.Writer
	written int64
	err     error
}

func (s *sink) Write(p []byte) (int, error) {
	if s.err == nil {
		var n int
		if n, s.err = s.to.Write(p); s.err == nil && n < len(p) {
			s.err = io.ErrShortWrite
		}
	}
	s.written += int64(len(p))
	return len(p), nil
}

// Seek only tells the position, which is all the IPC file writer asks of it.
func (s *sink) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return s.written, nil
}
