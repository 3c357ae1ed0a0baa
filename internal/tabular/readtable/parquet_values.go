package readtable

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/encoding/alp"
	"github.com/parquet-go/parquet-go/encoding/bytestreamsplit"
	"github.com/parquet-go/parquet-go/encoding/delta"
	"github.com/parquet-go/parquet-go/encoding/rle"
	"github.com/parquet-go/parquet-go/format"
)

// The library's decoders allocate for the counts that they find in the data, up
// to 16 GiB for a few bytes. So each count is first held to the page's header.

// parquetValues are the values of a page that are not null.
type parquetValues struct {
	data    []byte
	count   int
	width   int      // of each value, or 0
	offsets []uint32 // of each value and of the end, if width is 0
}

func (v *parquetValues) at(i int) []byte {
	if v.width == 0 {
		return v.data[v.offsets[i]:v.offsets[i+1]]
	}
	return v.data[i*v.width : (i+1)*v.width]
}

var errCount = errors.New("a page does not hold the values that it claims")

// decode reads count values, which may take up to limit bytes.
func (v *parquetValues) decode(field parquetField, code format.Encoding, data []byte, count, limit int) (err error) {
	v.count, v.width = count, field.width()
	if count < 0 || v.width < 0 || v.width == 0 && field.Type.V != format.ByteArray || count*v.width > limit {
		return errCount
	}
	switch {
	case field.Type.V == format.Boolean:
		err = v.decodeBooleans(code, data)
	case code == format.Plain:
		err = v.decodePlain(data)
	default:
		var decoder encoding.Encoding
		if decoder, err = checkedDecoder(code, data, count, limit); err == nil {
			err = v.decodeWith(decoder, field.Type.V, data)
		}
	}
	if err == nil && (len(v.data) < count*v.width || v.width == 0 && len(v.offsets) <= count) {
		return errCount
	}
	return err
}

// decodePlain stops at the last value, since fastparquet pads its pages.
func (v *parquetValues) decodePlain(data []byte) error {
	if v.width > 0 {
		v.data = append(v.data[:0], data...)
		return nil
	}
	v.data, v.offsets = v.data[:0], append(v.offsets[:0], 0)
	for range v.count {
		value, rest, err := cutSized(data)
		if err != nil {
			return err
		}
		v.data, data = append(v.data, value...), rest
		v.offsets = append(v.offsets, uint32(len(v.data)))
	}
	return nil
}

// decodeBooleans gives each a byte.
func (v *parquetValues) decodeBooleans(code format.Encoding, data []byte) error {
	if code == format.RLE {
		runs, _, err := cutSized(data)
		if err == nil {
			v.data, err = decodeBits(v.data, runs, v.count)
		}
		return err
	}
	v.data = v.data[:0]
	for i := range min(v.count, 8*len(data)) {
		v.data = append(v.data, data[i/8]>>(i%8)&1)
	}
	return nil
}

func (v *parquetValues) decodeWith(decoder encoding.Encoding, kind format.Type, data []byte) (err error) {
	var values encoding.Values
	switch buffer := v.data[:0]; kind {
	case format.Int32:
		values, err = encoding.DecodeInt32(encoding.Int32ValuesFromBytes(buffer), data, decoder)
	case format.Int64:
		values, err = encoding.DecodeInt64(encoding.Int64ValuesFromBytes(buffer), data, decoder)
	case format.Float:
		values, err = encoding.DecodeFloat(encoding.FloatValuesFromBytes(buffer), data, decoder)
	case format.Double:
		values, err = encoding.DecodeDouble(encoding.DoubleValuesFromBytes(buffer), data, decoder)
	case format.ByteArray:
		values, err = encoding.DecodeByteArray(encoding.ByteArrayValues(buffer, v.offsets[:0]), data, decoder)
	default:
		values, err = encoding.DecodeFixedLenByteArray(encoding.FixedLenByteArrayValues(buffer, v.width), data, decoder)
	}
	v.data, v.offsets = values.Data()
	return err
}

// checkedDecoder returns an encoding's decoder, if it is safe to give it data.
func checkedDecoder(code format.Encoding, data []byte, count, limit int) (encoding.Encoding, error) {
	switch code {
	case format.ByteStreamSplit:
		return new(bytestreamsplit.Encoding), nil
	case format.DeltaBinaryPacked:
		_, err := skipDeltas(data, count)
		return new(delta.BinaryPackedEncoding), err
	case format.DeltaLengthByteArray:
		_, err := skipDeltas(data, count)
		return new(delta.LengthByteArrayEncoding), err
	case format.DeltaByteArray:
		return new(delta.ByteArrayEncoding), checkPrefixes(data, count, limit)
	case format.ALP:
		const countAt = 3
		if len(data) < countAt+4 || signed(data[countAt:countAt+4]) != int64(count) {
			return nil, errCount
		}
		return new(alp.Encoding), nil
	}
	return nil, fmt.Errorf("%w: encoding %d; write the file with the default encodings", errors.ErrUnsupported, code)
}

// skipDeltas checks that data starts with count delta-encoded integers, and
// returns what follows them. After a header come blocks, each with its least
// delta, the bit widths of its miniblocks, and those miniblocks that are needed.
func skipDeltas(data []byte, count int) (rest []byte, err error) {
	var header [4]uint64 // values a block, miniblocks a block, values in all, the first value
	for i := range header {
		if header[i], data, err = cutVarint(data); err != nil {
			return nil, err
		}
	}
	const largestBlock, widest = 1 << 16, 64
	if header[0] > largestBlock || header[1] == 0 || header[1] > header[0] || header[2] != uint64(count) {
		return nil, errCount
	}
	miniblocks, perMiniblock := int(header[1]), int(header[0]/header[1])
	for left := count - 1; left > 0; {
		if _, data, err = cutVarint(data); err != nil || len(data) < miniblocks {
			return nil, io.ErrUnexpectedEOF
		}
		widths := data[:miniblocks]
		data = data[miniblocks:]
		for i := 0; i < miniblocks && left > 0; i++ {
			if widths[i] > widest || len(data) < min(left, perMiniblock)*int(widths[i])/8 {
				return nil, errCount
			}
			data = data[min(perMiniblock*int(widths[i])/8, len(data)):] // the last may lack its padding
			left -= perMiniblock
		}
	}
	return data, nil
}

// checkPrefixes checks text stored as the lengths of the prefixes shared with the
// previous value, the lengths of the suffixes, and the suffixes.
func checkPrefixes(data []byte, count, limit int) error {
	size := 0
	for range 2 {
		rest, err := skipDeltas(data, count)
		if err != nil {
			return err
		}
		lengths, err := new(delta.BinaryPackedEncoding).DecodeInt32(nil, data)
		if err != nil {
			return err
		}
		for _, length := range lengths {
			if size += int(length); length < 0 || size > limit {
				return errCount
			}
		}
		data = rest
	}
	return nil
}

// decodeBits reads count run-length encoded bits into a byte each.
func decodeBits(buffer, runs []byte, count int) ([]byte, error) {
	runs, err := firstRuns(runs, 1, count)
	if err != nil {
		return nil, err
	}
	return (&rle.Encoding{BitWidth: 1}).DecodeLevels(buffer, runs)
}

// decodeIndices reads count positions in a dictionary of this size.
func decodeIndices(buffer []int32, data []byte, count, size int) ([]int32, error) {
	const widest = 32
	if len(data) == 0 || data[0] > widest {
		return nil, errCount
	}
	width := int(data[0])
	runs, err := firstRuns(data[1:], width, count)
	if err != nil {
		return nil, err
	}
	indices, err := (&rle.Encoding{BitWidth: width}).DecodeInt32(buffer, runs)
	if err == nil && slices.ContainsFunc(indices[:count], func(i int32) bool { return i < 0 || int(i) >= size }) {
		err = errors.New("a page refers to a value that its dictionary lacks")
	}
	return indices, err
}

// firstRuns returns the runs that hold the first count values of this bit width.
// A run's header has its length and a low bit: 0 for one value repeated, 1 for
// groups of eight packed values.
func firstRuns(data []byte, width, count int) ([]byte, error) {
	const mostPadding = 1 << 12 // values; writers fill the last run up to a block
	rest := data
	for left := count; left > 0; {
		header, body, err := cutVarint(rest)
		if err != nil || header>>1 > uint64(left+mostPadding) {
			return nil, errCount
		}
		values, size := int(header>>1), (width+7)/8
		if values == 0 {
			size = 0
		} else if header&1 == 1 {
			values, size = 8*values, values*width
		}
		if size > len(body) {
			if header&1 == 0 || values > left+mostPadding || 8*len(body) < left*width || values < left {
				return nil, errCount
			}
			return slices.Concat(data, make([]byte, size-len(body))), nil // the last group lacks its padding
		}
		rest, left = body[size:], left-values
	}
	return data[:len(data)-len(rest)], nil
}

func cutVarint(data []byte) (x uint64, rest []byte, err error) {
	x, size := binary.Uvarint(data)
	if size <= 0 {
		return 0, nil, io.ErrUnexpectedEOF
	}
	return x, data[size:], nil
}
