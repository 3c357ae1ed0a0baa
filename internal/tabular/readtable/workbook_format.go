package readtable

import (
	"math"
	"regexp"
	"strings"
	"time"
)

// numberFormat is what a cell's format says of its number. A date is stored as a
// count of days, which only the format tells from an amount.
type numberFormat struct {
	showsDate, showsTime bool
	digits               int // to which zeros pad a code, such as 0830 or a ZIP
}

func (b *workbook) formatAt(sheet, place string) numberFormat {
	id, _ := b.GetCellStyle(sheet, place) // the sheet and the place have been read
	format, known := b.formats[id]
	if !known {
		if style, err := b.GetStyle(id); err == nil && style.CustomNumFmt != nil {
			format = parseFormat(*style.CustomNumFmt)
		} else if err == nil {
			format = builtInFormat(style.NumFmt)
		}
		b.formats[id] = format
	}
	return format
}

// builtInFormat knows the formats that a workbook uses by number alone. Those from
// 27 to 36 and from 50 to 58 are East Asian.
func builtInFormat(id int) numberFormat {
	within := func(low, high int) bool { return low <= id && id <= high }
	return numberFormat{
		showsDate: within(14, 17) || id == 22 || within(27, 31) || id == 36 || within(50, 58),
		showsTime: within(18, 22) || within(32, 35) || within(45, 47),
	}
}

var (
	// Quoted and escaped characters, padding, and colours or locales in brackets,
	// but not the [h] of elapsed time.
	formatLiteral  = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general`)
	secondFraction = regexp.MustCompile(`s\]?[.,]0+`)
)

func parseFormat(code string) numberFormat {
	const mostPadded = 20
	if strings.Trim(code, "0") == "" {
		return numberFormat{digits: min(len(code), mostPadded)}
	}
	code = formatLiteral.ReplaceAllString(strings.ToLower(code), "")
	code, _, _ = strings.Cut(secondFraction.ReplaceAllString(code, "s"), ";")
	if strings.ContainsAny(code, "0#?") {
		return numberFormat{}
	}
	showsTime := strings.ContainsAny(code, "hs")
	return numberFormat{showsTime: showsTime, showsDate: strings.ContainsAny(code, "yd") || !showsTime && strings.Contains(code, "m")}
}

func (b *workbook) storeNumber(c *cell, stored []byte, format numberFormat) {
	switch x, _, ok := parsePlain(stored); {
	case ok && (format.showsDate || format.showsTime):
		b.storeDays(c, x, format)
	case allDigits(view(stored)):
		for range format.digits - len(stored) {
			c.text = append(c.text, '0')
		}
		c.setText(stored)
	case ok:
		c.setNumber(x)
	default:
		c.setText(stored)
	}
}

func (b *workbook) storeDays(c *cell, days float64, format numberFormat) {
	const firstDate, afterLastDate = 10_000, 2_958_466 // 1927 and 10000; less is a duration such as 36:30
	millis := math.Round(days * secondsPerDay * 1000)
	if days < firstDate || days >= afterLastDate {
		c.setHours(millis / 3600_000)
		return
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if b.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	if !format.showsTime && days == math.Trunc(days) {
		c.setDay(epoch.Unix()/secondsPerDay + int64(days))
	} else {
		c.setTime(time.UnixMilli(epoch.UnixMilli()+int64(millis)), nil)
	}
}
