package readtable

import (
	"bufio"
	"errors"
	"fmt"
	"regexp"
)

const formatNames = "CSV, TSV, xlsx, JSON, Parquet or Arrow"

var (
	// Many systems export a web page, or XML, under the name .xls.
	htmlOpening = regexp.MustCompile(`(?is)^\s*(?:<[!?][^>]*>\s*)*<(?:!doctype html|html|head|meta|body|table|div|style)[\s>]|^MIME-Version:`)
	xmlOpening  = regexp.MustCompile(`^\s*<(?:\?xml|\w[^>]*\sxmlns)`)
	// JSON copied from a page of documentation or a chat.
	jsonAfterRemark = regexp.MustCompile(`^\s*(?:(?://|#|/\*|\x60{3})[^\n]*\n\s*)+(?:\[\s*)?\{\s*"`)
)

// refuseOtherFormat names a format that we do not read, which would otherwise be
// reported as faulty text. opening is the start of in, as text.
func refuseOtherFormat(in *bufio.Reader, opening []byte) error {
	head, _ := in.Peek(8) // a short file is no match, and other errors recur on reading
	hasControl := false
	for _, b := range head {
		hasControl = hasControl || b < '\t' || b > '\r' && b < ' '
	}
	compressed := func(tool string) error {
		return fmt.Errorf("is compressed with %s; unpack it, or compress it with gzip", tool)
	}
	other := func(format string) error {
		return fmt.Errorf("is %s, expected a table in %s format", format, formatNames)
	}
	switch {
	case starts(in, "\xd0\xcf\x11\xe0"):
		return errors.New("is an old .xls or a password-protected workbook; save it as .xlsx or CSV without a password")
	case htmlOpening.Match(opening):
		return errors.New("is a web page (HTML), whatever its name; open it in a spreadsheet and save it as .xlsx or CSV")
	case xmlOpening.Match(opening):
		return errors.New("is XML, whatever its name; open it in a spreadsheet and save it as .xlsx or CSV")
	case jsonAfterRemark.Match(opening):
		return errors.New("is JSON below a comment or a Markdown fence, which JSON does not allow; remove those lines")
	case starts(in, "PARE") && hasControl:
		return errEncrypted
	case starts(in, "\x28\xb5\x2f\xfd"):
		return compressed("zstd")
	case starts(in, "\xfd7zXZ"):
		return compressed("xz")
	case starts(in, "BZh91AY"):
		return compressed("bzip2")
	case starts(in, "%PDF-"):
		return other("a PDF document")
	case starts(in, "SQLite format 3"):
		return other("an SQLite database")
	case starts(in, "Obj\x01"):
		return other("Avro")
	case starts(in, "FEA1") && hasControl:
		return other("Feather version 1")
	}
	return nil
}
