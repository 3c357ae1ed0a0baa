package readtable

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"freightbid/internal/fault"
)

func TestDamagedParquetIsAnInputError(t *testing.T) {
	files := toolFiles(t)
	for _, name := range []string{"pyarrow_delta.parquet", "duckdb_v2_utc.parquet"} {
		for i := range files[name] {
			damaged := slices.Clone(files[name])
			damaged[i] ^= 0x7f
			checkAnyFile(t, damaged)
			if _, err := NewReader("t", bytes.NewReader(files[name][:i]), toolColumns...); !fault.IsInput(err) {
				t.Errorf("%s, cut at %d: %v", name, i, err)
			}
		}
	}
}

func TestOlderLZ4IsReadWithOrWithoutHadoopsFrames(t *testing.T) {
	half := []byte(strings.Repeat("Dallas, TX;", 50))
	block := make([]byte, lz4.CompressBlockBound(len(half)))
	n, err := lz4.CompressBlock(half, block, nil)
	must(t, err)
	sizes := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(len(half))), uint32(n))
	for want, packed := range map[string][]byte{
		string(half):                   block[:n],
		string(slices.Repeat(half, 2)): slices.Repeat(append(sizes, block[:n]...), 2),
	} {
		page := make([]byte, len(want))
		if err := decompress(format.Lz4, page, packed); err != nil || string(page) != want {
			t.Errorf("%d bytes: %q, %v", len(want), page, err)
		}
		if decompress(format.Lz4, make([]byte, len(want)+1), packed) == nil {
			t.Errorf("%d bytes passed for one more", len(want))
		}
	}
}
