package readtable

import (
	"errors"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestWorkbookTellsADayFromItsMidnight(t *testing.T) {
	const date, dateAndTime = 14, 22 // built-in formats
	for _, format := range []int{date, dateAndTime} {
		book := excelize.NewFile()
		style, err := book.NewStyle(&excelize.Style{NumFmt: format})
		err = errors.Join(err, book.SetSheetCol("Sheet1", "A1", &[]any{"hour", 46112}), book.SetCellStyle("Sheet1", "A2", "A2", style))
		data, unwritten := book.WriteToBuffer()
		r, unread := NewReader("t", data, Column{Name: "hour"})
		if err := errors.Join(err, unwritten, unread); err != nil || !r.Next() {
			t.Fatal("no row:", err)
		}
		if m := r.Moment(0); m.Date.Format(localTime) != "2026-03-31 00:00:00" || m.DayOnly != (format == date) {
			t.Errorf("format %d: got %+v", format, m)
		}
		r.Close()
	}
}
