package readtable

import (
	"math/big"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/array"
)

// A getter stores row i of an array in a cell, whose text it may reuse.
type getter func(i int, into *cell)

func getterOf(values arrow.Array) (getter, error) {
	get, err := valueGetter(values)
	return func(i int, into *cell) {
		if into.reset(); values.IsValid(i) {
			get(i, into)
		}
	}, err
}

func valueGetter(values arrow.Array) (getter, error) {
	switch a := values.(type) {
	case *array.Null:
		return func(int, *cell) {}, nil
	case *array.Float64:
		return func(i int, c *cell) { c.setNumber(a.Value(i)) }, nil
	case *array.Float32:
		return func(i int, c *cell) { c.setFloat32(a.Value(i)) }, nil
	case *array.Float16:
		return func(i int, c *cell) { c.setFloat32(a.Value(i).Float32()) }, nil
	case *array.Int64:
		return func(i int, c *cell) { c.setInt(a.Value(i)) }, nil
	case *array.Int8, *array.Int16, *array.Int32, *array.Uint8, *array.Uint16, *array.Uint32, *array.Uint64,
		*array.Boolean, *array.String, *array.LargeString, *array.StringView:
		return func(i int, c *cell) { c.setText([]byte(a.ValueStr(i))) }, nil
	case *array.Decimal32:
		return func(i int, c *cell) { c.setDecimal(big.NewInt(int64(a.Value(i))), scaleOf(a)) }, nil
	case *array.Decimal64:
		return func(i int, c *cell) { c.setDecimal(big.NewInt(int64(a.Value(i))), scaleOf(a)) }, nil
	case array.ExtensionArray:
		return valueGetter(a.Storage())
	case *array.Decimal128:
		return func(i int, c *cell) { c.setDecimal(a.Value(i).BigInt(), scaleOf(a)) }, nil
	case *array.Decimal256:
		return func(i int, c *cell) { c.setDecimal(a.Value(i).BigInt(), scaleOf(a)) }, nil
	case *array.FixedSizeBinary:
		return func(i int, c *cell) { c.setFixedBytes(a.Value(i)) }, nil
	case interface{ Value(int) []byte }: // the other binary types
		return func(i int, c *cell) { c.setText(a.Value(i)) }, nil
	case *array.Dictionary:
		get, err := getterOf(a.Dictionary())
		return func(i int, c *cell) { get(a.GetValueIndex(i), c) }, err
	case *array.RunEndEncoded:
		get, err := getterOf(a.Values())
		return func(i int, c *cell) { get(a.GetPhysicalIndex(i), c) }, err
	}
	return timeGetter(values)
}

func timeGetter(values arrow.Array) (getter, error) {
	var unit time.Duration
	if kind, ok := values.DataType().(arrow.TemporalWithUnit); ok {
		unit = kind.TimeUnit().Multiplier()
	}
	switch a := values.(type) {
	case *array.Date32:
		return func(i int, c *cell) { c.setDay(int64(a.Value(i))) }, nil
	case *array.Date64:
		return func(i int, c *cell) { c.setDay(int64(a.Value(i)) / (1000 * secondsPerDay)) }, nil
	case *array.Timestamp:
		zone, err := storedZone(a.DataType().(*arrow.TimestampType).TimeZone)
		return func(i int, c *cell) { c.setTime(sinceEpoch(int64(a.Value(i)), unit), zone) }, err
	case *array.Duration:
		return func(i int, c *cell) { c.setDuration(int64(a.Value(i)), unit) }, nil
	case *array.Time32:
		return func(i int, c *cell) { c.setDuration(int64(a.Value(i)), unit) }, nil
	case *array.Time64:
		return func(i int, c *cell) { c.setDuration(int64(a.Value(i)), unit) }, nil
	}
	return func(_ int, c *cell) { c.flaw = unreadType }, nil
}

func scaleOf(decimals arrow.Array) int {
	return int(decimals.DataType().(arrow.DecimalType).GetScale())
}
