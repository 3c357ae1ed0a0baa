package readtable

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/charset"
)

// Names returns the column names of a Parquet or Arrow file, or the first row of
// delimited text, for a caller that shows a table it does not know.
func Names(path string) ([]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fault.Inputf("%s: %w", path, withoutPath(err))
	}
	defer file.Close()
	names, err := readNames(file)
	if err != nil {
		return nil, fault.Inputf("%s: %w", path, withoutPath(err))
	}
	return names, nil
}

func readNames(file *os.File) ([]string, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	in := bufio.NewReader(file)
	if !starts(in, "PAR1") && !starts(in, "ARROW1") && !starts(in, "\xff\xff\xff\xff") {
		return firstRow(in)
	}
	// Asking for no columns fails, but only after the header has been read.
	r := &Reader{}
	defer r.Close()
	if err := r.open(in, io.NewSectionReader(file, 0, info.Size())); r.header == nil {
		return nil, err
	}
	return r.header, nil
}

// firstRow splits by the delimiter that gives the most cells. In a tie the comma
// loses, being the likeliest inside a name.
func firstRow(in *bufio.Reader) (names []string, err error) {
	head, err := io.ReadAll(io.LimitReader(charset.Unicode(in), maxRowBytes))
	if err != nil {
		return nil, err
	}
	for _, delimiter := range []byte("\t;,|") {
		cells, err := newText(bytes.NewReader(head), delimiter).next()
		if err != nil || len(cells) <= len(names) {
			continue
		}
		names = make([]string, len(cells))
		for i := range cells {
			names[i], _ = decode(cells[i].bytes())
		}
	}
	if strings.Join(names, "") == "" {
		return nil, fault.Inputf("found no header, expected column names in the first row")
	}
	return names, nil
}
