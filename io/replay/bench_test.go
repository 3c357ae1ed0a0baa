package replay

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"freightbid/engine"
	"freightbid/io/network"
)

// writeLog makes a CSV log in cents and hundredths of an hour, with its own ids.
func writeLog(b *testing.B, rows int) string {
	path := filepath.Join(b.TempDir(), "log.csv")
	file := must(os.Create(path))
	defer file.Close()
	w, random := bufio.NewWriter(file), rand.New(rand.NewPCG(1, 2))
	markets := []string{"TX", "GA", "CA", "IL"}
	fmt.Fprintln(w, "load_id,"+header)
	for i := range rows {
		fmt.Fprintf(w, "L%07d,%d.%02d,%s,%s", i, i/100, i%100, markets[random.IntN(4)], markets[random.IntN(4)])
		for _, span := range [...][2]int{{8_000, 90_000}, {90_000, 400_000}, {i, 300}, {i + 400, 300}, {i + 800, 300}, {i + 3000, 900}} {
			hundredths := span[0] + random.IntN(span[1])
			fmt.Fprintf(w, ",%d.%02d", hundredths/100, hundredths%100)
		}
		fmt.Fprintln(w)
	}
	if err := w.Flush(); err != nil {
		b.Fatal(err)
	}
	return path
}

// BenchmarkLog reads and checks a log, and reports the memory that then holds it.
func BenchmarkLog(b *testing.B) {
	demo := must(network.Load(b.Context(), network.Source{})).Network
	for _, rows := range []int{1_000_000, 10_000_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			path := writeLog(b, rows)
			var cell Cell
			for b.Loop() {
				r := must(Load(b.Context(), demo, path, ""))
				cell = must(r.Cell(newModel(r.Network(), "tight", engine.Native), 1))
			}
			var memory runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&memory)
			runtime.KeepAlive(cell)
			b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-held")
		})
	}
}
