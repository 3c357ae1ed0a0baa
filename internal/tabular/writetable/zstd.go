package writetable

import (
	"sync"

	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/klauspost/compress/zstd"
)

// Arrow v17 builds a zstd encoder for every page and core, which costs a small
// table far more than compressing it does. Its codec registry is the only way
// to supply one that lasts.
func init() {
	stock, err := compress.GetCodec(compress.Codecs.Zstd)
	if err != nil {
		panic(err) // Arrow registers it before this runs
	}
	compress.RegisterCodec(compress.Codecs.Zstd, lastingZstd{stock, sync.OnceValue(func() *zstd.Encoder {
		// Only invalid options fail.
		encoder, _ := zstd.NewWriter(nil, zstd.WithZeroFrames(true), zstd.WithEncoderLevel(zstd.SpeedFastest))
		return encoder
	})})
}

const fastestZstdLevel = 1

// lastingZstd is Arrow's codec with one shared encoder for the level we use.
type lastingZstd struct {
	compress.Codec
	fastest func() *zstd.Encoder
}

func (z lastingZstd) EncodeLevel(dst, src []byte, level int) []byte {
	if level != fastestZstdLevel {
		return z.Codec.EncodeLevel(dst, src, level)
	}
	return z.fastest().EncodeAll(src, dst[:0])
}
