package run

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/study"
)

// fill gives every exported number and text in a value a content of its own.
func fill(v reflect.Value, next *int64) {
	*next++
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fill(v.Index(0), next)
		fill(v.Index(1), next)
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	case reflect.String:
		v.SetString(strings.Repeat("x", int(*next)))
	case reflect.Float64:
		v.SetFloat(float64(*next) / 3)
	case reflect.Int:
		v.SetInt(*next)
	}
}

// A field added to a cell or a result fails this until the codec has it.
func TestTheCodecKeepsAllOfACell(t *testing.T) {
	want := savedCell{tenders: []int64{50, 1 << 40}, fleet: []int64{60}, decisions: [][]int64{{70}, {}}}
	fill(reflect.ValueOf(&want.Cell).Elem(), new(int64))
	var out codec
	out.cell(&want)
	blank := func() savedCell {
		return savedCell{Cell: study.Cell{Scenario: want.Scenario, Runs: []study.Run{{Entry: want.Runs[0].Entry}, {Entry: want.Runs[1].Entry}}}}
	}
	got, in := blank(), codec{data: out.data, decoding: true}
	if in.cell(&got); !reflect.DeepEqual(got, want) || in.short || len(in.data) > 0 {
		t.Errorf("got %+v\nwant %+v", got, want)
	}
	for length := range len(out.data) {
		got, in := blank(), codec{data: out.data[:length], decoding: true}
		if in.cell(&got); !in.short {
			t.Fatalf("%d of %d bytes passed for a cell", length, len(out.data))
		}
	}
}

const testCells = 9

func testShard() Shard { return Shard{1, 3} }

// complete resumes a journal, saves what it lacks, and returns how many cells it had.
func complete(t *testing.T, path string) (had int, ends []int64) {
	t.Helper()
	j, err := resumeJournal(t.Context(), path, fingerprint{1}, testShard(), testCells)
	if err != nil {
		t.Fatal(err)
	}
	defer j.release()
	had = j.saved
	for _, index := range []int{4, 1, 7} {
		if j.offset(index) == 0 {
			if err := j.save(&savedCell{Cell: study.Cell{Index: index, Trucks: 70}}); err != nil {
				t.Fatal(err)
			}
			ends = append(ends, j.size)
		}
	}
	return had, ends
}

func wholeJournal(t *testing.T) (path string, data []byte, ends []int64) {
	path = filepath.Join(t.TempDir(), cellsName)
	_, ends = complete(t, path)
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, data, ends
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestResumingKeepsTheCellsBeforeAnyDamage(t *testing.T) {
	path, whole, ends := wholeJournal(t)
	for at := range whole {
		sound := 0
		for ends[sound] <= int64(at) {
			sound++
		}
		damaged := [][]byte{whole[:at]}
		if at >= headerBytes {
			flipped := bytes.Clone(whole)
			flipped[at] ^= 0x40
			damaged = append(damaged, flipped)
		}
		for _, data := range damaged {
			write(t, path, data)
			if _, err := readJournal(t.Context(), path, fingerprint{1}, testShard(), testCells); !fault.IsInput(err) {
				t.Fatalf("damage at byte %d: a merge got %v", at, err)
			}
			had, _ := complete(t, path)
			if now, _ := os.ReadFile(path); had != sound || !bytes.Equal(now, whole) {
				t.Fatalf("damage at byte %d: kept %d cells, want %d, and ended with %x", at, had, sound, now)
			}
		}
	}
}

func TestOtherJournalsAreRefusedAndKept(t *testing.T) {
	path, whole, _ := wholeJournal(t)
	for at, want := range map[int]string{len(journalMagic): fmt.Sprint("format version ", journalVersion+1), headerBytes - 1: "another run"} {
		other := bytes.Clone(whole)
		other[at]++
		write(t, path, other)
		_, err := resumeJournal(t.Context(), path, fingerprint{1}, testShard(), testCells)
		if now, _ := os.ReadFile(path); !fault.IsInput(err) || !strings.Contains(err.Error(), want) || !bytes.Equal(now, other) {
			t.Errorf("got %v, want %q and the file untouched", err, want)
		}
	}
}

func TestShardsDivideTheCells(t *testing.T) {
	for count := 1; count <= 12; count++ {
		for index := range count {
			shard, held := Shard{index, count}, 0
			for cell := range testCells {
				if shard.holds(cell) {
					held++
				}
			}
			if parsed, err := ParseShard(shard.String()); err != nil || parsed != shard || held != shard.size(testCells) {
				t.Errorf("%v holds %d cells, has size %d, and parses as %v, %v", shard, held, shard.size(testCells), parsed, err)
			}
		}
	}
}
