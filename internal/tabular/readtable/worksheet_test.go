package readtable

import (
	"archive/zip"
	"bytes"
	"io"
	"path"
	"strings"
	"testing"
)

const (
	mainSpace  = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`
	linksSpace = `xmlns="http://schemas.openxmlformats.org/package/2006/relationships"`
	links      = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

	bookIndex  = `<sheets><sheet name="Loads" sheetId="1" r:id="a"/></sheets>`
	bookStyles = `<numFmts><numFmt numFmtId="164" formatCode="m/d/yy\ h:mm"/><numFmt numFmtId="165" formatCode="0000"/>` +
		`<numFmt numFmtId="166" formatCode="0.0&quot; days&quot;"/></numFmts>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs>`
)

// zipBook makes a workbook of the contents of its XML parts.
func zipBook(t testing.TB, index, styles, texts, rows string) []byte {
	t.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, part := range [][2]string{
		{"../_rels/.rels", `<Relationships ` + linksSpace + `><Relationship Id="w" Type="` + links + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
		{"workbook.xml", `<workbook ` + mainSpace + ` xmlns:r="` + links + `">` + index + "</workbook>"},
		{"_rels/workbook.xml.rels", `<Relationships ` + linksSpace + `><Relationship Id="a" Type="` + links + `/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`},
		{"styles.xml", "<styleSheet " + mainSpace + ">" + styles + "</styleSheet>"},
		{"sharedStrings.xml", "<sst " + mainSpace + ">" + texts + "</sst>"},
		{"worksheets/sheet1.xml", "<worksheet " + mainSpace + "><sheetData>" + rows + "</sheetData></worksheet>"},
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: path.Join("xl", part[0]), Method: zip.Store})
		must(t, err)
		_, err = io.WriteString(w, part[1])
		must(t, err)
	}
	must(t, archive.Close())
	return content.Bytes()
}

func TestWorksheetCells(t *testing.T) {
	const stale, from1904, never = `<calcPr fullCalcOnLoad="1"/>`, `<workbookPr date1904="1"/>`, "never calculated"
	for _, c := range []struct{ index, cell, want string }{
		{"", `<c><f>1+1</f><v>2</v></c>`, "2 h"},
		{"", `<c><f>1-1</f><v>0</v></c>`, "0 h"},
		{"", `<c><f>1+1</f><v/></c>`, never},
		{stale, `<c><f>1+1</f><v>0</v></c>`, never},
		{stale, `<c><f>1-1</f><v>0</v></c>`, "0 h"},
		{stale, `<c><v>0</v></c>`, "0 h"},
		{"", `<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`, `found "#DIV/0!"`},
		{"", `<c s="1"><v>46083.5</v></c>`, "2026-03-02 12:00:00"},
		{from1904, `<c s="1"><v>44621.5</v></c>`, "2026-03-02 12:00:00"},
		{"", `<c s="2"><v>830</v></c>`, "8.5 h"},
		{"", `<c s="3"><v>2.5</v></c>`, "2.5 h"},
		{"", `<c t="inlineStr"><is><r><t>8</t></r><r><t>_x003A_30</t></r><rPh><t>9</t></rPh></is></c>`, "8.5 h"},
	} {
		book := zipBook(t, c.index+bookIndex, bookStyles, "<si><t>hour</t></si>", `<row><c t="s"><v>0</v></c></row><row>`+c.cell+"</row>")
		if got := firstMoment(bytes.NewReader(book)); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s, want %s", c.cell, got, c.want)
		}
	}
}

// The text 1.050 is a thousand and fifty beside the text 2,5, however large the sheet.
func TestLargeWorkbookTellsTextFromNumbers(t *testing.T) {
	text := func(s string) string { return `<c t="inlineStr"><is><t>` + s + "</t></is></c>" }
	padding := text(strings.Repeat("x", 1<<19))
	rows := "<row>" + text("origin") + text("price") + "</row><row>" + text("CA") + text("1.050") + "</row>" +
		strings.Repeat("<row>"+text("TX")+"<c><v>1.125</v></c>"+padding+"</row>", 9) + "<row>" + text("CA") + text("2,5") + "</row>"
	want := "06 1050 -1|" + strings.Repeat("48 1.125 -1|", 9) + "06 2.5 -1"
	if got, err := render(bytes.NewReader(zipBook(t, bookIndex, "", "", rows))); got != want || err != nil {
		t.Errorf("%q, %v", got, err)
	}
}
