package readtable

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"freightbid/internal/tabular/charset"
)

// An xlsx workbook is a zip archive of XML parts (ECMA-376, part 1, chapter 18).
// We read those ourselves: excelize tells a cell's type, format and formula only
// after loading its whole sheet, and without them cells are misread.

type workbook struct {
	parts    map[string]*zip.File // by lower-case path
	texts    []string             // that cells share
	formats  []numberFormat       // by a cell's style
	from1904 bool
	// stale is set by programs that write formulas and leave the calculating to
	// the spreadsheet that opens the file.
	stale bool
}

// openWorkbook reads the one visible sheet that has the columns.
func openWorkbook(whole *io.SectionReader, wanted []Column) (table, error) {
	book, index, err := openArchive(whole)
	if err != nil {
		return table{}, err
	}
	sheets, err := book.load(index)
	if err != nil {
		return table{}, damagedWorkbook(err)
	}
	var best error
	var chosen table
	chosenName := ""
	for _, sheet := range sheets {
		content, err := book.open(sheet.path)
		if err != nil {
			return table{}, damagedWorkbook(err)
		}
		found, err := findHeader(&worksheet{book: book, xml: content}, wanted)
		switch {
		case err != nil:
			best = closer(best, fmt.Errorf("sheet %q: %w", sheet.name, err))
		case len(wanted) == 0:
			return found, nil
		case chosen.source != nil:
			return table{}, fmt.Errorf("sheets %q and %q both have the columns; hide or remove one", chosenName, sheet.name)
		default:
			chosen, chosenName = found, sheet.name
		}
	}
	if chosen.source != nil {
		return chosen, nil
	}
	return table{}, closer(best, headerError{errors.New("the workbook has no visible sheet"), 0})
}

// damagedWorkbook keeps only the cause's text, since io.EOF would pass for the
// table's end.
func damagedWorkbook(cause error) error { return errors.New("damaged workbook: " + cause.Error()) }

// openArchive judges a workbook by its directory, before anything is unpacked, and
// returns the path of its index. Package zip fails on a member that outgrows its
// declared size.
func openArchive(whole *io.SectionReader) (book *workbook, index string, err error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if archive == nil {
		return nil, "", damagedWorkbook(err)
	}
	book = &workbook{parts: map[string]*zip.File{}}
	size := uint64(0)
	for _, member := range archive.File {
		name := strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(member.Name, `\`, "/"), "/"))
		book.parts[name] = member
		size += min(member.UncompressedSize64, maxMemoryBytes+1)
		if path.Base(name) == "workbook.xml" {
			index = name
		}
	}
	if index == "" {
		return nil, "", errors.New("is a zip archive but not an .xlsx workbook; unpack it, or save it as .xlsx or CSV")
	}
	if size > maxMemoryBytes || whole.Size() > maxMemoryBytes {
		return nil, "", fmt.Errorf("unpacked, the workbook %w", tooLarge(maxMemoryBytes))
	}
	return book, index, nil
}

type sheetPart struct{ name, path string }

// load reads what the sheets share, and returns the visible ones.
func (b *workbook) load(indexPath string) ([]sheetPart, error) {
	var index struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	folder := path.Dir(indexPath)
	err := errors.Join(b.decode(indexPath, &index), b.decode(path.Join(folder, "_rels/workbook.xml.rels"), &links))
	b.from1904, b.stale = index.Properties.From1904, index.Calculation.OnLoad
	worksheets, loaded := map[string]string{}, map[string]bool{}
	for _, link := range links.All {
		target, isAbsolute := strings.CutPrefix(strings.ToLower(link.Target), "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		switch kind := path.Base(link.Type); {
		case err != nil:
		case kind == "worksheet":
			worksheets[link.ID] = target
		case kind == "styles" && !loaded[kind]:
			loaded[kind], err = true, b.loadFormats(target)
		case kind == "sharedStrings" && !loaded[kind] && b.parts[target] != nil: // openpyxl may link to none
			loaded[kind], err = true, b.loadTexts(target)
		}
	}
	var visible []sheetPart
	for _, sheet := range index.Sheets {
		if target, isGrid := worksheets[sheet.Link]; isGrid && (sheet.State == "" || sheet.State == "visible") {
			visible = append(visible, sheetPart{sheet.Name, target})
			delete(worksheets, sheet.Link)
		}
	}
	return visible, err
}

func (b *workbook) open(part string) (*xml.Decoder, error) {
	member := b.parts[part]
	if member == nil {
		return nil, fmt.Errorf("it lacks %s", quote(part))
	}
	content, err := member.Open() // holds nothing that needs closing
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(charset.Unicode(bufio.NewReader(content)))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return decoder, nil
}

// decode reads a small part whole.
func (b *workbook) decode(part string, into any) error {
	content, err := b.open(part)
	if err != nil {
		return err
	}
	if b.parts[part].UncompressedSize64 > maxMetadataBytes {
		return fmt.Errorf("%s is larger than the limit of %d MiB", quote(part), maxMetadataBytes>>20)
	}
	if err := content.Decode(into); err != nil {
		return err
	}
	return drain(content)
}

// drain reads to the end, where package zip compares the checksum.
func drain(content *xml.Decoder) error {
	for {
		if _, err := content.RawToken(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func (b *workbook) loadTexts(part string) error {
	content, err := b.open(part)
	var text []byte
	for err == nil {
		var token xml.Token
		token, err = content.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			text, err = appendContent(text[:0], content, "si")
			b.texts = append(b.texts, string(unescape(text)))
		}
	}
	return err
}
