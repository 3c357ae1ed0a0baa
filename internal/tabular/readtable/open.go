package readtable

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/charset"
)

// Open finds the columns in the file at path, which may be a pipe or a folder of
// part files.
func Open(path string, columns ...Column) (*Reader, error) { return Options{}.Open(path, columns...) }

// Open is the function [Open] with these options.
func (o Options) Open(path string, columns ...Column) (*Reader, error) {
	r := o.newReader(path, columns)
	return r.start(r.openPath(path))
}

// NewReader finds the columns in a stream, which errors call name. Delimited text
// is streamed; the other formats need random access and are held in memory.
func NewReader(name string, in io.Reader, columns ...Column) (*Reader, error) {
	return Options{}.NewReader(name, in, columns...)
}

// NewReader is the function [NewReader] with these options.
func (o Options) NewReader(name string, in io.Reader, columns ...Column) (r *Reader, err error) {
	r = o.newReader(name, columns)
	r.digest = func() (string, error) { return "", errors.New("readtable: only Open keeps a checksum") }
	r.table, err = openTable(in, nil, columns)
	return r.start(err)
}

func (o Options) newReader(name string, columns []Column) *Reader {
	return &Reader{
		name: cmp.Or(o.Name, name), columns: columns, everyRow: o.EveryRow, maxRows: cmp.Or(o.MaxRows, maxRows),
		markets: map[string]string{}, dates: newDateStyle(o),
	}
}

// Names returns a table's column names, for a caller that shows a table it does not
// know. In text or a workbook they are the first row.
func Names(path string) ([]string, error) {
	r := new(Reader)
	defer r.Close()
	if err := r.openPath(path); err != nil {
		return nil, fault.Inputf("%s: %w", path, withoutPath(err))
	}
	return r.header, nil
}

// SHA256 returns the checksum of a file opened with Open. Call it after the
// last row and before Close.
func (r *Reader) SHA256() (string, error) { return r.digest() }

func (r *Reader) openPath(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	r.closers = append(r.closers, file)
	info, err := file.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return r.openFolder(path)
	case info.Mode().IsRegular():
		r.digest = func() (string, error) { return checksum(io.NewSectionReader(file, 0, info.Size())) }
		r.reopen = func() (table, error) { return openFile(file, info.Size(), r.columns) }
		if r.table, err = r.reopen(); err == nil && r.delimiter != 0 && r.maxRows > 0 && info.Size() > shortestRow*int64(r.maxRows) {
			r.rowCount, err = r.countRows()
		}
	default:
		hash := sha256.New()
		r.digest = func() (string, error) { return hex.EncodeToString(hash.Sum(nil)), nil }
		r.table, err = openTable(io.TeeReader(file, hash), nil, r.columns)
	}
	return err
}

// shortestRow is fewer bytes than a row of any real table has.
const shortestRow = 16

// countRows goes through a large file, so that one past the limit is refused before its
// rows are parsed and held.
func (r *Reader) countRows() (int, error) {
	again, err := r.reopen()
	for n := 0; err == nil; n++ {
		if _, ended := again.next(); ended != nil || n > r.maxRows {
			return n, nil //nolint:nilerr // a fault is reported when the reading reaches it
		}
	}
	return 0, err
}

func checksum(content io.Reader) (string, error) {
	hash := sha256.New()
	_, err := io.Copy(hash, content)
	return hex.EncodeToString(hash.Sum(nil)), err
}

func (r *Reader) start(err error) (*Reader, error) {
	if err == nil && r.rowCount > r.maxRows {
		err = tooManyRows(r.maxRows)
	}
	if err != nil {
		_ = r.Close() // the first error says more
		return nil, fault.Inputf("%s: %w", r.name, withoutPath(err))
	}
	r.numbers.delimiter, r.timeColumns = r.delimiter, make([]timeColumn, len(r.columns))
	r.readAhead(sampleRows)
	r.numbers.followMajority()
	return r, nil
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func openFile(file io.ReaderAt, size int64, wanted []Column) (table, error) {
	if size > maxFileBytes {
		return table{}, tooLarge(maxFileBytes)
	}
	return openTable(io.NewSectionReader(file, 0, size), io.NewSectionReader(file, 0, size), wanted)
}

// openTable tells the format from the first bytes. whole is the same content with
// random access, or nil. With no wanted columns, any header will do.
func openTable(in io.Reader, whole *io.SectionReader, wanted []Column) (t table, err error) {
	buffered := bufio.NewReader(&limited{in, maxFileBytes, maxFileBytes})
	if starts(buffered, "\x1f\x8b") {
		unpacked, err := gzip.NewReader(buffered)
		if err != nil {
			return table{}, fmt.Errorf("damaged gzip file: %w", err)
		}
		buffered, whole = bufio.NewReader(&limited{unpacked, maxFileBytes, maxFileBytes}), nil
	}
	var open func(*io.SectionReader, []Column) (table, error)
	opening, _ := buffered.Peek(buffered.Size()) // as in starts
	opening = bytes.Clone(opening)
	switch {
	case starts(buffered, "PK\x03\x04"):
		open = openWorkbook
	case starts(buffered, "PAR1"):
		open = openParquet
	case starts(buffered, "ARROW1"):
		open = openArrowFile
	case starts(buffered, arrowMarker):
		open = openArrowStream
	case jsonOpening.MatchReader(bufio.NewReader(charset.NewReader(bytes.NewReader(opening)))):
		open = openJSON
	default:
		return openText(opening, charset.NewReader(buffered), wanted)
	}
	if whole == nil {
		data, err := io.ReadAll(&limited{buffered, maxMemoryBytes, maxMemoryBytes})
		if err != nil {
			return table{}, err
		}
		whole = io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	}
	err = guarded(func() error {
		t, err = open(whole, wanted)
		return err
	})
	return t, err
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

type guardedSource struct{ source }

func (g guardedSource) next() (cells []cell, err error) {
	err = guarded(func() error {
		cells, err = g.source.next()
		return err
	})
	return cells, err
}

// damaged keeps only the cause's text, since io.EOF would pass for the table's end.
func damaged(cause error) error {
	return errors.New("the file is damaged or cut short: " + cause.Error())
}
