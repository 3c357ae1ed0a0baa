package readtable

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"
	"unicode"
	"unicode/utf8"
)

// This file turns the typed values of Parquet, Arrow and workbooks into cells.
// Whole numbers become text, which keeps every digit of a long id. So do dates,
// so that one parser reads them in every format.

const localTime = "2006-01-02 15:04:05.999999999"

// reset empties the cell and keeps its buffer.
func (c *cell) reset() { *c = cell{text: c.text[:0]} }

func (c *cell) setNumber(x float64) { c.number, c.isNumber = x, true }

func (c *cell) setInt(n int64) { c.text = strconv.AppendInt(c.text, n, 10) }

func (c *cell) setText(text []byte) { c.text = append(c.text, trim(text)...) }

// setFloat32 goes through text, so that 0.9 is 0.9 and not 0.8999999761581421.
func (c *cell) setFloat32(x float32) {
	var digits [32]byte
	wide, _ := strconv.ParseFloat(view(strconv.AppendFloat(digits[:0], float64(x), 'g', -1, 32)), 64) // reads all that AppendFloat writes
	c.setNumber(wide)
}

// setDecimal stores unscaled / 10^scale, correctly rounded.
func (c *cell) setDecimal(unscaled *big.Int, scale int) {
	if c.text = unscaled.Append(c.text, 10); scale == 0 {
		return
	}
	c.text = strconv.AppendInt(append(c.text, 'e'), int64(-scale), 10)
	x, err := strconv.ParseFloat(view(c.text), 64)
	if err != nil {
		x = math.Inf(1)
	}
	c.reset()
	c.setNumber(x)
}

// setDuration stores a duration or a time of day as hours.
func (c *cell) setDuration(count int64, unit time.Duration) {
	c.setHours(float64(count) / float64(time.Hour/unit))
}

func (c *cell) setHours(x float64) { c.number, c.isNumber, c.inHours = x, true, true }

func (c *cell) setDay(sinceEpoch int64) {
	c.text = time.Unix(sinceEpoch*secondsPerDay, 0).UTC().AppendFormat(c.text, time.DateOnly)
}

const secondsPerDay = 24 * 3600

// setTime takes a nil zone for a reading of a clock that names none.
func (c *cell) setTime(t time.Time, zone *time.Location) {
	if zone == nil {
		c.text = t.UTC().AppendFormat(c.text, localTime)
	} else {
		c.text = t.In(zone).AppendFormat(c.text, time.RFC3339Nano)
	}
}

func (c *cell) setUUID(id []byte) {
	c.text = fmt.Appendf(c.text, "%x-%x-%x-%x-%x", id[:4], id[4:6], id[6:8], id[8:10], id[10:])
}

const uuidBytes = 16

// sinceEpoch avoids time.Duration, which overflows in the year 2262.
func sinceEpoch(count int64, unit time.Duration) time.Time {
	perSecond := int64(time.Second / unit)
	return time.Unix(count/perSecond, count%perSecond*int64(unit))
}

// storedZone finds the zone that a file's schema names. It is nil for "".
func storedZone(name string) (*time.Location, error) {
	if name == "" {
		return nil, nil
	}
	zone := findZone(name)
	if zone == nil {
		return nil, fmt.Errorf("has the unknown time zone %s", quote(name))
	}
	return zone, nil
}

// setFixedBytes reads a value of fixed width as text if it is, and else as a UUID
// or in hexadecimal.
func (c *cell) setFixedBytes(value []byte) {
	switch text := trim(value); {
	case utf8.Valid(text) && !bytes.ContainsFunc(text, unicode.IsControl):
		c.setText(text)
	case len(value) == uuidBytes:
		c.setUUID(value)
	default:
		c.text = hex.AppendEncode(c.text, value)
	}
}

// textCells stores a row of text in cells, whose buffers it reuses.
func textCells(cells []cell, texts []string) []cell {
	cells = slices.Grow(cells[:0], len(texts))[:len(texts)]
	for i, text := range texts {
		cells[i] = cell{text: trim(append(cells[i].text[:0], text...))}
	}
	return cells
}
