package journal

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/fault"
	"freightbid/internal/store/formats"
)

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
		if !j.Has(index) {
			if err := j.Save(index, []byte("a cell")); err != nil {
				t.Fatal(err)
			}
			ends = append(ends, j.size)
		}
	}
	return had, ends
}

func wholeJournal(t *testing.T) (path string, data []byte, ends []int64) {
	path = filepath.Join(t.TempDir(), fileName)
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
	for at, want := range map[int]string{len(journalMagic): fmt.Sprint("format version ", formats.Journal.Current()+1), headerBytes - 1: "another run"} {
		other := bytes.Clone(whole)
		other[at]++
		write(t, path, other)
		_, err := resumeJournal(t.Context(), path, fingerprint{1}, testShard(), testCells)
		if now, _ := os.ReadFile(path); !fault.IsInput(err) || !strings.Contains(err.Error(), want) || !bytes.Equal(now, other) {
			t.Errorf("got %v, want %q and the file untouched", err, want)
		}
	}
}

func TestAnEarlierVersionIsReadAndResumed(t *testing.T) {
	path, whole, ends := wholeJournal(t)
	earlier := bytes.Clone(whole)
	earlier[len(journalMagic)] = 1
	write(t, path, earlier)
	j, err := readJournal(t.Context(), path, fingerprint{1}, testShard(), testCells)
	if err != nil {
		t.Fatal(err)
	}
	j.release()
	write(t, path, earlier[:ends[0]])
	had, _ := complete(t, path)
	if now, _ := os.ReadFile(path); had != 1 || !bytes.Equal(now, whole) {
		t.Errorf("kept %d cells, want 1, and ended with %x", had, now)
	}
}

func TestTheLastSaveOfACellStands(t *testing.T) {
	path, _, _ := wholeJournal(t)
	for _, next := range []string{"replaced", ""} {
		j, err := resumeJournal(t.Context(), path, fingerprint{1}, testShard(), testCells)
		if err == nil && next != "" {
			err = j.Save(4, []byte(next))
		}
		if err != nil {
			t.Fatal(err)
		}
		var got string
		_, err = j.Load(4, func(payload []byte, _ bool) error { got = string(payload); return nil })
		if saved, _ := j.Saved(); err != nil || got != "replaced" || saved != 3 {
			t.Errorf("got %q among %d cells, and %v", got, saved, err)
		}
		j.release()
	}
}

func TestShardsDivideTheCells(t *testing.T) {
	for count := 1; count <= 12; count++ {
		for index := range count {
			shard, held := Shard{index, count}, 0
			for cell := range testCells {
				if shard.Holds(cell) {
					held++
				}
			}
			if parsed, err := ParseShard(shard.String()); err != nil || parsed != shard || held != shard.Size(testCells) {
				t.Errorf("%v holds %d cells, has size %d, and parses as %v, %v", shard, held, shard.Size(testCells), parsed, err)
			}
		}
	}
}
