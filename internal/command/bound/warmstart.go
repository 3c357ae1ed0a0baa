package bound

import (
	"fmt"
	"strconv"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/readtable"
)

// maxWarmTenders is more than the bound can take, and stops a huge stream from
// filling memory here before the bound refuses it.
const maxWarmTenders = 8_000_000

// warmStart is a file of starting prices, matched to a stream.
type warmStart struct {
	prices         []engine.Dollars // by tender; 0 where the file has none
	matched, extra int              // rows with and without a tender
	sha256         string
}

func readWarmStart(path string, subject *Subject) (warmStart, error) {
	const loadID, lambda = 0, 1
	rows, err := readtable.Open(path, readtable.Column{Name: "load_id"}, readtable.Column{Name: "lambda"})
	if err != nil {
		return warmStart{}, err
	}
	defer rows.Close()

	var w warmStart
	unpriced := map[string][]int{} // a log may give several tenders one id
	for stream, t := subject.Instance.Tenders(), (engine.Tender{}); stream.Next(&t); {
		if len(w.prices) == maxWarmTenders {
			return warmStart{}, fault.Inputf("the instance is too large for the Lagrangian bound: it has over %d tenders", maxWarmTenders)
		}
		id := subject.loadID(t.ID)
		w.prices, unpriced[id] = append(w.prices, 0), append(unpriced[id], t.ID)
	}
	for rows.Next() {
		id, price := rows.Text(loadID), rows.Float(lambda)
		if subject.LogID == nil {
			id = strconv.FormatInt(rows.Int(loadID), 10)
		}
		switch places, known := unpriced[id]; {
		case price < 0 || price > engine.MaxDollars:
			rows.Reject(lambda, fmt.Sprintf("a price from 0 to %g", engine.MaxDollars))
		case !known:
			w.extra++
		case len(places) == 0:
			rows.Reject(loadID, "a tender that no earlier row prices")
		default:
			w.prices[places[0]], unpriced[id] = engine.Dollars(price), places[1:]
			w.matched++
		}
	}
	if err := rows.Err(); err != nil {
		return warmStart{}, err
	}
	if w.matched == 0 {
		return warmStart{}, fault.Inputf("%s has no price for any of the %d tenders, expected their ids in the column load_id", path, len(w.prices))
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
		text += fmt.Sprintf("; %d of its rows name no tender", w.extra)
	}
	return text + "."
}
