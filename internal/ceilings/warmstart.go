package ceilings

import (
	"fmt"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/sheet"
)

// warmStart is a file of starting prices, matched to a stream.
type warmStart struct {
	prices         []engine.Dollars // by tender; 0 where the file has none
	matched, extra int              // rows with and without a tender
	sha256         string
}

func readWarmStart(path string, instance engine.Instance) (warmStart, error) {
	const loadID, lambda = 0, 1
	rows, err := sheet.Open(path, sheet.Column{Name: "load_id"}, sheet.Column{Name: "lambda"})
	if err != nil {
		return warmStart{}, err
	}
	defer rows.Close()

	var w warmStart
	for stream, t := instance.Tenders(), (engine.Tender{}); stream.Next(&t); {
		w.prices = append(w.prices, 0)
	}
	rowOf := map[int64]int{}
	for rows.Next() {
		id, price := rows.Int(loadID), rows.Float(lambda)
		switch earlier, repeated := rowOf[id]; {
		case id < 0:
			rows.Reject(loadID, "a tender's place in the stream, from 0")
		case repeated:
			rows.Failf("load_id %d is also in row %d, expected one price for each tender", id, earlier)
		case price < 0 || price > engine.MaxDollars:
			rows.Reject(lambda, fmt.Sprintf("a price from 0 to %g", engine.MaxDollars))
		case id >= int64(len(w.prices)):
			w.extra++
		default:
			w.prices[id] = engine.Dollars(price)
			w.matched++
		}
		rowOf[id] = rows.Row()
	}
	if err := rows.Err(); err != nil {
		return warmStart{}, err
	}
	if w.matched == 0 {
		return warmStart{}, fault.Inputf("%s has no price for any of the %d tenders, expected rows whose load_id is below that", path, len(w.prices))
	}
	w.sha256, err = rows.SHA256()
	return w, err
}

// describe says how well the file fitted the stream: a poor fit is often the wrong file.
func (w *warmStart) describe(path string) string {
	text := fmt.Sprintf("Started from %s, which prices %d of the %d tenders", path, w.matched, len(w.prices))
	if w.matched < len(w.prices) {
		text += "; the rest start at 0"
	}
	if w.extra > 0 {
		text += fmt.Sprintf("; %d of its rows lie past the end of the stream", w.extra)
	}
	return text + "."
}
