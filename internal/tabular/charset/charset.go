// Package charset turns the encodings in which editors and spreadsheets save text into
// UTF-8, in two steps. A byte-order mark speaks for a whole file. Without one, UTF-8 and
// Windows-1252 differ only at an accent, which may be far down, so each cell is decoded alone.
package charset

import (
	"bytes"
	"io"

	"github.com/andybalholm/crlf"
	"golang.org/x/net/html/charset"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// NewReader follows a byte-order mark, and ends every line with LF.
func NewReader(in io.Reader) io.Reader {
	return transform.NewReader(in, transform.Chain(unicode.BOMOverride(transform.Nop), new(crlf.Normalize)))
}

// Text decodes a cell or a name.
func Text(raw []byte) string {
	// The library ignores a last character, which it takes to be cut off.
	encoding, _, _ := charset.DetermineEncoding(append(raw[:len(raw):len(raw)], ' '), "")
	text, _ := encoding.NewDecoder().Bytes(raw) // what cannot be decoded becomes U+FFFD
	return string(text)
}

// JSON decodes a document, string by string.
func JSON(raw []byte) string {
	var text bytes.Buffer
	for piece := range bytes.SplitAfterSeq(raw, []byte(`"`)) {
		text.WriteString(Text(piece))
	}
	return text.String()
}
