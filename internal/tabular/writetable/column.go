package writetable

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
)

// Column is one column of a table whose rows have type R. Its constructors
// take a name, a unit ("" if none), a meaning and a getter. A unit is spelled out,
// as in "dollars/mile", and a meaning is a phrase with no capital or full stop.
//
// The stored types are plain and signed, because Arrow v17 writes wrong Parquet
// statistics for unsigned and dictionary arrays.
type Column[R any] struct {
	info     ColumnDescription
	dataType arrow.DataType
	decimals int // of a float in CSV, or fullPrecision
	add      func(array.Builder, *R)
}

const fullPrecision = -1

// integer lists the types whose every value fits an int64.
type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint8 | ~uint16 | ~uint32
}

// Text is a column of strings.
func Text[R any, S ~string](name, unit, meaning string, get func(*R) S) Column[R] {
	return Column[R]{
		info:     ColumnDescription{Name: name, Type: "string", Unit: unit, Meaning: meaning},
		dataType: arrow.BinaryTypes.String,
		add:      func(b array.Builder, row *R) { addText(b, string(get(row))) },
	}
}

// OptionalText is a column of strings in which the empty string is null.
func OptionalText[R any, S ~string](name, unit, meaning string, get func(*R) S) Column[R] {
	c := Text(name, unit, meaning, get)
	c.info.Nullable = true
	c.add = func(b array.Builder, row *R) {
		if s := get(row); s != "" {
			addText(b, string(s))
		} else {
			b.AppendNull()
		}
	}
	return c
}

func addText(b array.Builder, s string) {
	if !utf8.ValidString(s) { // readers refuse a whole file for one bad byte
		s = strings.ToValidUTF8(s, "\uFFFD")
	}
	b.(*array.StringBuilder).Append(s)
}

// Int is a column of whole numbers.
func Int[R any, N integer](name, unit, meaning string, get func(*R) N) Column[R] {
	return Column[R]{
		info:     ColumnDescription{Name: name, Type: "int64", Unit: unit, Meaning: meaning},
		dataType: arrow.PrimitiveTypes.Int64,
		add:      func(b array.Builder, row *R) { b.(*array.Int64Builder).Append(int64(get(row))) },
	}
}

// OptionalInt is a column of whole numbers, null where get returns false.
func OptionalInt[R any, N integer](name, unit, meaning string, get func(*R) (N, bool)) Column[R] {
	return Column[R]{
		info:     ColumnDescription{Name: name, Type: "int64", Nullable: true, Unit: unit, Meaning: meaning},
		dataType: arrow.PrimitiveTypes.Int64,
		add: func(b array.Builder, row *R) {
			if n, ok := get(row); ok {
				b.(*array.Int64Builder).Append(int64(n))
			} else {
				b.AppendNull()
			}
		},
	}
}

// Float is a column of numbers in which NaN is null. CSV gets the shortest
// text that reads back exactly.
func Float[R any, F ~float64](name, unit, meaning string, get func(*R) F) Column[R] {
	return Fixed(name, unit, meaning, fullPrecision, get)
}

// Fixed is a Float that CSV rounds to a number of decimals. Parquet and Arrow
// keep full precision.
func Fixed[R any, F ~float64](name, unit, meaning string, decimals int, get func(*R) F) Column[R] {
	return Column[R]{
		info:     ColumnDescription{Name: name, Type: "float64", Nullable: true, Unit: unit, Meaning: meaning},
		dataType: arrow.PrimitiveTypes.Float64,
		decimals: decimals,
		add: func(b array.Builder, row *R) {
			if x := float64(get(row)); !math.IsNaN(x) {
				b.(*array.Float64Builder).Append(x)
			} else {
				b.AppendNull()
			}
		},
	}
}

// Bool is a column of truth values, True and False in CSV.
func Bool[R any](name, unit, meaning string, get func(*R) bool) Column[R] {
	return Column[R]{
		info:     ColumnDescription{Name: name, Type: "bool", Unit: unit, Meaning: meaning},
		dataType: arrow.FixedWidthTypes.Boolean,
		add:      func(b array.Builder, row *R) { b.(*array.BooleanBuilder).Append(get(row)) },
	}
}

// Lift turns columns of a part of a row into columns of the row. Join the
// result to other columns with slices.Concat.
func Lift[R, P any](columns []Column[P], part func(*R) *P) []Column[R] {
	lifted := make([]Column[R], len(columns))
	for i, c := range columns {
		lifted[i] = Column[R]{
			info:     c.info,
			dataType: c.dataType,
			decimals: c.decimals,
			add:      func(b array.Builder, row *R) { c.add(b, part(row)) },
		}
	}
	return lifted
}
