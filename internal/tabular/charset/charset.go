// Package charset turns the encodings in which editors and spreadsheets save
// text into UTF-8.
package charset

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Unicode drops a byte-order mark and decodes UTF-16 and UTF-32. Anything else
// passes through unchanged, at no cost, for Repair to look at piece by piece.
func Unicode(in *bufio.Reader) io.Reader {
	head, _ := in.Peek(4) // a short file has no mark, and other errors recur on reading
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeroAt := func(i int) bool { return len(head) == 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 }
	var from encoding.Encoding
	switch {
	case has("\xef\xbb\xbf"):
		_, _ = in.Discard(3) // they are in the buffer
		return in
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		from = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case has("\xff\xfe"), has("\xfe\xff"), zeroAt(1):
		from = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeroAt(0):
		from = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return in
	}
	return from.NewDecoder().Reader(in)
}

// Repair returns text as UTF-8, reading every byte that is not UTF-8 as
// Windows-1252. Western languages scatter their accents among plain letters, so
// a run of such bytes means some other code page, which nothing in the file
// identifies: then plausible is false.
func Repair(text []byte) (repaired string, plausible bool) {
	if utf8.Valid(text) {
		return string(text), true
	}
	var out []byte
	run, plausible := 0, true
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if run += size; text[0] < utf8.RuneSelf {
			run = 0
		} else if size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
			plausible = plausible && run < 3 && r != utf8.RuneError && r != 'ƒ' // ƒ leads Shift JIS katakana
		}
		out, text = utf8.AppendRune(out, r), text[size:]
	}
	return string(out), plausible
}
