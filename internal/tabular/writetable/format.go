package writetable

import (
	"slices"
	"strings"

	"freightbid/internal/fault"
)

// Format is a file format, and its extension.
type Format string

// The formats.
const (
	Parquet Format = "parquet"
	CSV     Format = "csv"
	Arrow   Format = "arrow" // the IPC file format
)

// FileName returns the name of a table's file in this format.
func (f Format) FileName(table string) string { return table + "." + string(f) }

// ParseFormats reads a comma-separated list of formats, dropping repeats.
func ParseFormats(list string) ([]Format, error) {
	known := []string{string(Parquet), string(CSV), string(Arrow)}
	var formats []Format
	for name := range strings.SplitSeq(list, ",") {
		name = strings.ToLower(strings.TrimSpace(name))
		if !slices.Contains(known, name) {
			return nil, fault.Unknown("format", name, known)
		}
		if !slices.Contains(formats, Format(name)) {
			formats = append(formats, Format(name))
		}
	}
	return formats, nil
}
