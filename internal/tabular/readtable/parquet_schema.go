package readtable

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/apache/arrow/go/v17/arrow/float16"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// parquetField is a column at the top of the schema.
type parquetField struct {
	*format.SchemaElement
	leaf int // the position of its first chunk in a row group
}

// topFields reads a schema, which is stored as a tree in depth-first order.
func topFields(schema []format.SchemaElement) (fields []parquetField, leaves int, err error) {
	if len(schema) > maxColumns+1 {
		return nil, 0, errTooWideOrDeep
	}
	errTree := damaged(errors.New("its schema is inconsistent"))
	if len(schema) == 0 {
		return nil, 0, errTree
	}
	unread := []int32{schema[0].NumChildren.V} // children, of each open group
	for i := 1; i < len(schema); i++ {
		if len(unread) == 0 {
			return nil, 0, errTree
		} else if len(unread) == 1 {
			fields = append(fields, parquetField{&schema[i], leaves})
		}
		unread[len(unread)-1]--
		if children := schema[i].NumChildren.V; children > 0 {
			unread = append(unread, children)
		} else if schema[i].Type.Valid {
			leaves++
		}
		if len(unread) > maxNesting+1 {
			return nil, 0, errTooWideOrDeep
		}
		for len(unread) > 0 && unread[len(unread)-1] == 0 {
			unread = unread[:len(unread)-1]
		}
	}
	return fields, leaves, nil
}

// originalTypes returns what the writer recorded of the columns before they were
// Parquet, which has no durations and knows no time zone but UTC.
func originalTypes(metadata []format.KeyValue) map[string]arrowField {
	types := map[string]arrowField{}
	for _, entry := range metadata {
		switch entry.Key {
		case "ARROW:schema":
			for _, field := range storedArrowFields(entry.Value) {
				types[field.name] = field
			}
		case "pandas": // all that fastparquet writes
			var frame struct {
				Columns []struct {
					Name     string `json:"field_name"`
					Metadata struct{ Timezone string }
				}
			}
			_ = json.Unmarshal([]byte(entry.Value), &frame) // what does not fit names no zone
			for _, column := range frame.Columns {
				if _, known := types[column.Name]; !known && column.Metadata.Timezone != "" {
					types[column.Name] = arrowField{kind: arrowTimestamp, zone: column.Metadata.Timezone}
				}
			}
		}
	}
	return types
}

// storedArrowFields returns nil for a schema that cannot be read. Times are then
// in UTC, which is still the right instant.
func storedArrowFields(encoded string) []arrowField {
	data, err := base64.RawStdEncoding.DecodeString(strings.TrimRight(encoded, "="))
	if err != nil {
		return nil
	}
	if !bytes.HasPrefix(data, []byte(arrowMarker)) { // as before Arrow 0.15
		data = append([]byte(arrowMarker), data...)
	}
	c := arrowCheck{whole: io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}
	if guarded(func() error { _, err := c.message(0); return err }) != nil {
		return nil
	}
	return c.fields
}

// A converter stores a value in an empty cell. Numbers come in little-endian
// bytes, but for decimals in byte arrays.
type converter func(value []byte, into *cell)

// converter returns nil for a type that is not read.
func (f parquetField) converter(original arrowField) (converter, error) {
	if !f.Type.Valid || f.NumChildren.V > 0 || f.RepetitionType.V == format.Repeated {
		return nil, nil
	}
	physical := f.Type.V
	isInteger := physical == format.Int32 || physical == format.Int64
	switch logical := f.logicalType().(type) {
	case *format.DecimalType:
		return decimalConverter(isInteger, int(logical.Scale)), nil
	case *format.DateType:
		return only(isInteger, func(v []byte, c *cell) { c.setDay(signed(v)) }), nil
	case *format.TimeType:
		return only(isInteger && logical.Unit.Value != nil, func(v []byte, c *cell) { c.setDuration(signed(v), logical.Unit.Value.Duration()) }), nil
	case *format.TimestampType:
		zone, err := timestampZone(original, logical.IsAdjustedToUTC)
		return only(isInteger && logical.Unit.Value != nil, func(v []byte, c *cell) {
			c.setTime(sinceEpoch(signed(v), logical.Unit.Value.Duration()), zone)
		}), err
	case *format.IntType:
		if !logical.IsSigned {
			return only(isInteger, func(v []byte, c *cell) { c.text = strconv.AppendUint(c.text, unsigned(v), 10) }), nil
		}
	case *format.UUIDType:
		return only(f.width() == uuidBytes, func(v []byte, c *cell) { c.setUUID(v) }), nil
	case *format.Float16Type:
		return only(f.width() == 2, func(v []byte, c *cell) { c.setFloat32(float16.FromLEBytes(v).Float32()) }), nil
	case *format.BsonType, *format.GeometryType, *format.GeographyType:
		return nil, nil
	}
	switch {
	case f.ConvertedType.Valid && f.ConvertedType.V == deprecated.Interval:
		return only(f.width() == 12, storeInterval), nil
	case isInteger && original.kind == arrowDuration:
		return func(v []byte, c *cell) { c.setDuration(signed(v), original.unit) }, nil
	case isInteger:
		return func(v []byte, c *cell) { c.setInt(signed(v)) }, nil
	case original.isInt128 && f.width() == int128Bytes:
		return func(v []byte, c *cell) { c.setInt128(v, original.isSigned) }, nil
	case physical == format.Int96:
		zone, err := timestampZone(original, true)
		return func(v []byte, c *cell) { c.setTime(int96Time(v), zone) }, err
	case physical == format.Double:
		return func(v []byte, c *cell) { c.setNumber(math.Float64frombits(binary.LittleEndian.Uint64(v))) }, nil
	case physical == format.Float:
		return func(v []byte, c *cell) { c.setFloat32(math.Float32frombits(binary.LittleEndian.Uint32(v))) }, nil
	case physical == format.Boolean:
		return func(v []byte, c *cell) { c.text = strconv.AppendBool(c.text, v[0] != 0) }, nil
	case physical == format.FixedLenByteArray:
		return func(v []byte, c *cell) { c.setFixedBytes(v) }, nil
	}
	return only(physical == format.ByteArray, func(v []byte, c *cell) { c.setText(v) }), nil
}

func only(fits bool, store converter) converter {
	if !fits {
		return nil
	}
	return store
}

// logicalType also reads the annotations that came before logical types.
func (f parquetField) logicalType() format.LogicalTypeValue {
	if f.LogicalType.Value != nil || !f.ConvertedType.Valid {
		return f.LogicalType.Value
	}
	millis, micros := format.TimeUnit{Value: new(format.MilliSeconds)}, format.TimeUnit{Value: new(format.MicroSeconds)}
	switch f.ConvertedType.V {
	case deprecated.Decimal:
		return &format.DecimalType{Scale: f.Scale.V}
	case deprecated.Date:
		return &format.DateType{}
	case deprecated.TimeMillis:
		return &format.TimeType{Unit: millis}
	case deprecated.TimeMicros:
		return &format.TimeType{Unit: micros}
	case deprecated.TimestampMillis:
		return &format.TimestampType{IsAdjustedToUTC: true, Unit: millis}
	case deprecated.TimestampMicros:
		return &format.TimestampType{IsAdjustedToUTC: true, Unit: micros}
	case deprecated.Uint8, deprecated.Uint16, deprecated.Uint32, deprecated.Uint64:
		return &format.IntType{IsSigned: false}
	}
	return nil
}

// width returns the bytes of one decoded value, or 0 if they vary.
func (f parquetField) width() int {
	switch f.Type.V {
	case format.Boolean:
		return 1
	case format.Int32, format.Float:
		return 4
	case format.Int64, format.Double:
		return 8
	case format.Int96:
		return 12
	case format.FixedLenByteArray:
		return int(f.TypeLength.V)
	}
	return 0
}

func timestampZone(original arrowField, isInstant bool) (*time.Location, error) {
	switch {
	case original.kind == arrowTimestamp:
		return storedZone(original.zone)
	case isInstant:
		return time.UTC, nil
	}
	return nil, nil
}

func decimalConverter(isInteger bool, scale int) converter {
	const widest = 64 // bytes, twice what any tool writes
	var unscaled, modulus big.Int
	return func(v []byte, c *cell) {
		switch {
		case isInteger:
			unscaled.SetInt64(signed(v))
		case len(v) > widest:
			c.flaw = unreadType
			return
		default: // big-endian two's complement
			if unscaled.SetBytes(v); len(v) > 0 && v[0] >= 0x80 {
				unscaled.Sub(&unscaled, modulus.Lsh(big.NewInt(1), uint(8*len(v))))
			}
		}
		c.setDecimal(&unscaled, scale)
	}
}

// storeInterval reads months, days and milliseconds. Months have no length in hours.
func storeInterval(v []byte, c *cell) {
	if unsigned(v[:4]) != 0 {
		c.flaw = unreadType
		return
	}
	c.setDuration(int64(unsigned(v[4:8]))*secondsPerDay*1000+int64(unsigned(v[8:])), time.Millisecond)
}

// int96Time reads Spark's timestamp: nanoseconds into the day, and the Julian day.
func int96Time(v []byte) time.Time {
	const julianEpoch = 2_440_588 // 1970-01-01
	return time.Unix((signed(v[8:])-julianEpoch)*secondsPerDay, signed(v[:8]))
}

// signed reads an integer of 4 or 8 bytes.
func signed(v []byte) int64 {
	if len(v) == 4 {
		return int64(int32(binary.LittleEndian.Uint32(v)))
	}
	return int64(binary.LittleEndian.Uint64(v))
}

func unsigned(v []byte) uint64 {
	if len(v) == 4 {
		return uint64(binary.LittleEndian.Uint32(v))
	}
	return binary.LittleEndian.Uint64(v)
}
