package readtable

import "testing"

var numberCases = map[string]float64{
	"2,600": 2600, "2.600": 2.6, "$2,600.00": 2600, "-$5": -5, "$-5": -5, "($1,234.50)": -1234.5, "2600 USD": 2600,
	"−3.5": -3.5, "1'234.5": 1234.5, "１２.５": 12.5, ".5": 0.5, "1,5E+03": 1500, "1.234.567": 1234567, "0,125": 0.125,
}

func TestNumbersInACommaSeparatedFile(t *testing.T) {
	for text, want := range numberCases {
		if got, err := (&numberStyle{delimiter: ','}).parse([]byte(text), 1); got != want || err != nil {
			t.Errorf("%s: %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "-", "$", ".", "NaN", "inf", "1e999", "0x10", "1_000", "12%", "5 mi", "1,23,456", "1 2", "2²", "(-5)", "--5", "$5$", "1,2345.6", "0,123.4", "#DIV/0!"} {
		if got, err := (&numberStyle{delimiter: ','}).parse([]byte(text), 1); err == nil {
			t.Errorf("%q was read as %v", text, got)
		}
	}
}
