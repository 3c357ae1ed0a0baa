package readtable

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"math/big"
	"strconv"
	"time"

	"github.com/apache/arrow-go/v18/arrow"
	"github.com/apache/arrow-go/v18/arrow/float16"
	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
	"github.com/tidwall/gjson"
)

// originalTypes returns what the writer recorded of the columns before they were
// Parquet, which has no durations and knows no time zone but UTC.
func originalTypes(file *parquet.File) map[string]arrow.DataType {
	types := map[string]arrow.DataType{}
	frame, _ := file.Lookup("pandas")
	for _, column := range gjson.Get(frame, "columns").Array() {
		if kind := column.Get("pandas_type").Str; kind == "datetime" || kind == "datetimetz" {
			types[column.Get("field_name").Str] = &arrow.TimestampType{TimeZone: column.Get("metadata.timezone").Str}
		}
	}
	encoded, _ := file.Lookup("ARROW:schema")
	stored, _ := base64.StdEncoding.DecodeString(encoded) // without it, times are in UTC: still the right instants
	if reader, err := ipc.NewReader(bytes.NewReader(stored), ipc.WithMetadataSizeLimit(int64(len(stored)))); err == nil {
		for _, field := range reader.Schema().Fields() {
			types[field.Name] = field.Type
		}
	}
	return types
}

// A converter stores a value in an empty cell.
type converter func(parquet.Value, *cell)

// converterOf returns nil for a type that is not read.
func converterOf(column *parquet.Column, original arrow.DataType) (converter, error) {
	if !column.Leaf() || column.Repeated() {
		return nil, nil
	}
	kind := column.Type().Kind()
	if duration, ok := original.(*arrow.DurationType); ok {
		return func(v parquet.Value, c *cell) { c.setDuration(whole(v), duration.Unit.Multiplier()) }, nil
	} else if converted := column.Type().ConvertedType(); converted != nil && *converted == deprecated.Interval {
		return storeInterval, nil
	}
	var logical format.LogicalTypeValue
	if annotation := column.Type().LogicalType(); annotation != nil {
		logical = annotation.Value
	}
	switch logical := logical.(type) {
	case *format.DecimalType:
		return func(v parquet.Value, c *cell) { c.setDecimal(unscaled(v), int(logical.Scale)) }, nil
	case *format.DateType:
		return func(v parquet.Value, c *cell) { c.setDay(whole(v)) }, nil
	case *format.TimeType:
		return func(v parquet.Value, c *cell) { c.setDuration(whole(v), logical.Unit.Value.Duration()) }, nil
	case *format.TimestampType:
		zone, err := timestampZone(original, logical.IsAdjustedToUTC)
		return func(v parquet.Value, c *cell) { c.setTime(sinceEpoch(whole(v), logical.Unit.Value.Duration()), zone) }, err
	case *format.IntType:
		if !logical.IsSigned && kind == parquet.Int32 {
			return func(v parquet.Value, c *cell) { c.setInt(int64(v.Uint32())) }, nil
		} else if !logical.IsSigned {
			return func(v parquet.Value, c *cell) { c.text = strconv.AppendUint(c.text, v.Uint64(), 10) }, nil
		}
	case *format.UUIDType:
		return func(v parquet.Value, c *cell) { c.setUUID(v.ByteArray()) }, nil
	case *format.Float16Type:
		return func(v parquet.Value, c *cell) { c.setFloat32(float16.FromLEBytes(v.ByteArray()).Float32()) }, nil
	case *format.BsonType, *format.GeometryType, *format.GeographyType:
		return nil, nil
	}
	if kind == parquet.Int96 {
		zone, err := timestampZone(original, true)
		return func(v parquet.Value, c *cell) { c.setTime(int96Time(v.Int96()), zone) }, err
	}
	return storePlain, nil
}

func storePlain(v parquet.Value, c *cell) {
	switch v.Kind() {
	case parquet.Boolean:
		c.text = strconv.AppendBool(c.text, v.Boolean())
	case parquet.Int32, parquet.Int64:
		c.setInt(whole(v))
	case parquet.Float:
		c.setFloat32(v.Float())
	case parquet.Double:
		c.setNumber(v.Double())
	case parquet.FixedLenByteArray:
		c.setFixedBytes(v.ByteArray())
	default:
		c.setText(v.ByteArray())
	}
}

func whole(v parquet.Value) int64 {
	if v.Kind() == parquet.Int32 {
		return int64(v.Int32())
	}
	return v.Int64()
}

// unscaled reads a decimal's digits, which in a byte array are big-endian two's complement.
func unscaled(v parquet.Value) *big.Int {
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		return big.NewInt(whole(v))
	}
	stored := v.ByteArray()
	n := new(big.Int).SetBytes(stored)
	if len(stored) > 0 && stored[0] >= 0x80 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
	}
	return n
}

func timestampZone(original arrow.DataType, isInstant bool) (*time.Location, error) {
	if timestamp, ok := original.(*arrow.TimestampType); ok {
		return storedZone(timestamp.TimeZone)
	} else if isInstant {
		return time.UTC, nil
	}
	return nil, nil
}

// storeInterval reads months, days and milliseconds. Months have no length in hours.
func storeInterval(v parquet.Value, c *cell) {
	part := func(i int) int64 { return int64(binary.LittleEndian.Uint32(v.ByteArray()[4*i:])) }
	if part(0) != 0 {
		c.flaw = unreadType
		return
	}
	c.setDuration(part(1)*secondsPerDay*1000+part(2), time.Millisecond)
}

// int96Time reads Spark's timestamp: nanoseconds into the day, and the Julian day.
func int96Time(v deprecated.Int96) time.Time {
	const julianEpoch = 2_440_588 // 1970-01-01
	return time.Unix((int64(int32(v[2]))-julianEpoch)*secondsPerDay, v.Int64())
}
