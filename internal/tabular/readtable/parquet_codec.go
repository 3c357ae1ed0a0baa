package readtable

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/golang/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

var errPageSize = errors.New("a page does not unpack to the size that it claims")

var zstdDecoder = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true)) // only invalid options fail
	return decoder
})

// decompress fills page exactly, and never unpacks more than fits.
func decompress(codec format.CompressionCodec, page, packed []byte) (err error) {
	size := 0
	switch codec {
	case format.Snappy:
		if size, err = snappy.DecodedLen(packed); err == nil && size == len(page) {
			_, err = snappy.Decode(page, packed)
		}
	case format.Zstd:
		var unpacked []byte
		unpacked, err = zstdDecoder().DecodeAll(packed, page[:0:len(page)])
		size = len(unpacked)
		copy(page, unpacked) // in case the decoder moved it
	case format.Gzip:
		var in *gzip.Reader
		if in, err = gzip.NewReader(bytes.NewReader(packed)); err == nil {
			size, err = io.ReadFull(in, page)
		}
	case format.Brotli:
		size, err = io.ReadFull(brotli.NewReader(bytes.NewReader(packed)), page)
	case format.Lz4, format.Lz4Raw:
		// Under the older name, Spark writes Hadoop's frames and others a bare block.
		if codec == format.Lz4 && unpackHadoop(page, packed) {
			return nil
		}
		size, err = lz4.UncompressBlock(packed, page)
	default:
		return fmt.Errorf("%w: compression with %s; write the file with snappy, zstd, gzip, brotli or LZ4", errors.ErrUnsupported, codec)
	}
	if err == nil && size != len(page) {
		return errPageSize
	}
	return err
}

// unpackHadoop reads LZ4 blocks that each follow their sizes, unpacked and packed.
func unpackHadoop(page, packed []byte) bool {
	for len(packed) >= 8 {
		size, end := int(binary.BigEndian.Uint32(packed)), 8+int(binary.BigEndian.Uint32(packed[4:]))
		if size > len(page) || end > len(packed) {
			return false
		}
		if n, err := lz4.UncompressBlock(packed[8:end], page[:size]); err != nil || n != size {
			return false
		}
		page, packed = page[size:], packed[end:]
	}
	return len(page) == 0 && len(packed) == 0
}
