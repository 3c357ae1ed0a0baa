package readtable

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"freightbid/internal/fault"
)

// Open finds the columns in the file at path, which may be a pipe.
func Open(path string, columns ...Column) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fault.Inputf("%s: %w", path, withoutPath(err))
	}
	r := &Reader{name: path, columns: columns, closers: []io.Closer{file}}
	hash := sha256.New()
	info, err := file.Stat()
	switch {
	case err != nil:
	case info.IsDir():
		err = errors.New("is a folder, expected a table in CSV, TSV, xlsx, Parquet or Arrow format")
	case info.Size() > maxFileBytes:
		err = tooLarge(maxFileBytes)
	case info.Mode().IsRegular():
		r.digest = func() (string, error) {
			hash.Reset()
			_, err := io.Copy(hash, io.NewSectionReader(file, 0, info.Size()))
			return hex.EncodeToString(hash.Sum(nil)), err
		}
		err = r.open(file, io.NewSectionReader(file, 0, info.Size()))
	default:
		r.digest = func() (string, error) { return hex.EncodeToString(hash.Sum(nil)), nil }
		err = r.open(io.TeeReader(file, hash), nil)
	}
	return r.start(err)
}

// NewReader finds the columns in a stream, which errors call name. Text is
// streamed; the binary formats need random access and are held in memory.
func NewReader(name string, in io.Reader, columns ...Column) (*Reader, error) {
	r := &Reader{name: name, columns: columns}
	r.digest = func() (string, error) { return "", errors.New("sheet: only Open keeps a checksum") }
	return r.start(r.open(in, nil))
}

// SHA256 returns the checksum of a file opened with Open. Call it after the
// last row and before Close.
func (r *Reader) SHA256() (string, error) { return r.digest() }

func (r *Reader) start(err error) (*Reader, error) {
	if err != nil {
		_ = r.Close() // the first error says more
		return nil, fault.Inputf("%s: %w", r.name, withoutPath(err))
	}
	r.markets, r.numbers.delimiter = map[string]string{}, r.delimiter
	r.readAhead(sampleRows)
	for _, row := range r.ahead {
		for _, at := range r.position {
			if at >= 0 && at < len(row.cells) {
				r.numbers.sample(row.cells[at].text)
				r.dates.sample(row.cells[at].text)
			}
		}
	}
	return r, nil
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// open tells the format from the first bytes. whole is the same content with
// random access, or nil.
func (r *Reader) open(in io.Reader, whole *io.SectionReader) error {
	buffered := bufio.NewReader(&limited{in, maxFileBytes, maxFileBytes})
	if starts(buffered, "\x1f\x8b") {
		unpacked, err := gzip.NewReader(buffered)
		if err != nil {
			return fmt.Errorf("damaged gzip file: %w", err)
		}
		buffered, whole = bufio.NewReader(&limited{unpacked, maxFileBytes, maxFileBytes}), nil
	}
	var openBinary func(*io.SectionReader) error
	switch {
	case starts(buffered, "PK\x03\x04"):
		openBinary = r.openWorkbook
	case starts(buffered, "PAR1"):
		openBinary = r.openParquet
	case starts(buffered, "ARROW1"):
		openBinary = r.openArrowFile
	case starts(buffered, "\xff\xff\xff\xff"):
		openBinary = r.openArrowStream
	case starts(buffered, "\xd0\xcf\x11\xe0"):
		return errors.New("is an old .xls or a password-protected workbook; save it as .xlsx or CSV without a password")
	default:
		return r.openText(buffered)
	}
	if whole == nil {
		data, err := io.ReadAll(&limited{buffered, maxMemoryBytes, maxMemoryBytes})
		if err != nil {
			return err
		}
		whole = io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	}
	return guarded(func() error { return openBinary(whole) })
}

func starts(in *bufio.Reader, magic string) bool {
	head, _ := in.Peek(len(magic)) // a short file is no match, and other errors recur on reading
	return string(head) == magic
}

// guarded runs library code that panics on damaged files.
func guarded(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the file is damaged: %v", cause)
		}
	}()
	return f()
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

func tooLarge(limit int64) error {
	return fmt.Errorf("holds more than the limit of %d GiB", limit>>30)
}
