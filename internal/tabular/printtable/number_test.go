package printtable

import (
	"math"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, c := range [][2]string{
		{Dollars(1273395.14), "$1,273,395"}, {Dollars(-999.6), "-$1,000"}, {Dollars(-0.2), "$0"},
		{Cents(1273395.14), "$1,273,395.14"}, {Dollars(math.NaN()), Missing}, {Number(math.Inf(-1), 2), "-inf"},
		{Number(123456.789, 1), "123,456.8"}, {Count(-123456), "-123,456"}, {Count(999), "999"}, {Percent(0.98249), "98.2%"},
		{Duration(0), "<1 ns"}, {Duration(142), "142 ns"}, {Duration(999.7), "1.00 µs"}, {Duration(12345), "12.3 µs"},
		{Duration(9.999e6), "10.0 ms"}, {Duration(91e9), "91.0 s"}, {Duration(486e9), "8.10 min"},
		{Duration(9e12), "2.50 h"}, {Duration(math.NaN()), Missing},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
