package readtable

import (
	"strings"
	"testing"

	"freightbid/internal/fault"
)

var jsonForms = map[string]string{
	"lines without nulls": `{"origin":"CA","price":2600,"tons_2024":1.5}` + "\r\n\n" + `{"price":1105.125,"origin":"Montr\u00e9al"}`,
	"Python's NaN":        "\ufeff" + `[{"origin":6,"price":"$2,600.00","tons_2024":1.5},{"origin":"Montréal","price":1105.125,"tons_2024":NaN}]`,
	"an API's answer":     `{"count":2,"loads":[{"origin":"CA","price":2.6e3,"tons_2024":1.5,"stops":[{"a":"]}\""}]},{"origin":"Montréal","price":1105.125}]}`,
	"nested":              `[{"origin":{"state":"CA"},"price":{"usd":2600},"tons_2024":1.5},{"origin":{"state":"Montr` + "\xe9" + `al"},"price":{"usd":1105.125}}]`,
	"arrays":              `[["origin","price","tons_2024"],["CA",2600,1.5],["Montréal",1105.125,null]]`,
	"lists by column":     `{"origin":["CA","Montréal"],"price":[2600,1105.125],"tons_2024":[1.5,null]}`,
}

func TestJSONFormsReadAsTheCleanFile(t *testing.T) {
	for name, content := range jsonForms {
		if got, err := render(strings.NewReader(content)); got != cleanRows || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestJSONRefusals(t *testing.T) {
	const row = `{"origin":"CA","price":1}`
	for content, want := range map[string]string{
		"[" + row + "," + row:                        "cut short",
		row + "\n" + row + "\n{'origin':'CA'}":       "line 3: is not valid JSON",
		"[" + row + "] " + row:                       "more follows the end",
		"[" + row + ",7]":                            `row 2: found "7", expected an object`,
		`[{"origin":"CA","price":1,"price":2}]`:      `has the key "price" twice`,
		`[{"origin":"CA","price":[1]}]`:              "column price: found a list, a structure",
		`{"open":[` + row + `],"won":[` + row + `]}`: `under both "open" and "won"`,
		`{"origin":["CA","TX"],"price":[1]}`:         "differ in length",
		`[["origin","price"],["CA"]]`:                "has 1 values for 2 columns",
		`[{"origin":"CA","price":NaN}]`:              "column price: found an empty cell",
		`[]`:                                         "is empty",
	} {
		if _, err := render(strings.NewReader(content)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", content, err, want)
		}
	}
}
