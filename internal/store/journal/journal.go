// Package journal saves the cells of a run as they end, so that it can be resumed,
// split into shards and merged. What a cell holds is the command's own business.
//
//	j, err := journal.Open(ctx, out, identity, shard, cells, plan)
//	defer j.Close()
//	... j.Save(cell, payload) for each cell of the shard that j does not have ...
//	... write the tables from j.Load(cell) ...
//	return j.Finish(plan)
package journal

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/formats"
)

// A journal is a file that only grows: a header, then records. A record is its
// length, its CRC-32, a kind and a payload. A cell's record follows the chunks that
// it refers to, so whatever prefix survives a crash holds only whole cells. Saving
// a cell costs one write and no new file, however many there are.
const (
	journalMagic = "fbb cells\n"
	headerBytes  = len(journalMagic) + 4 + sha256.Size // the version, and the run's fingerprint
	frameBytes   = 8

	// A resumed journal keeps its records and takes the current header, so a cell's kind tells its version.
	cellRecord      = 'd'
	earlyCellRecord = 'c' // of versions 1 and 2
	planRecord      = 'p' // see [Open]
	chunkRecord     = 't'

	// A write survives the death of the process; syncPeriod bounds what the death
	// of the machine can take.
	syncPeriod = 5 * time.Second
)

// ErrDamaged is the cause of a record that cannot be read.
var ErrDamaged = errors.New("damaged")

// Journal holds the saved cells of one shard. Goroutines may share it.
type Journal struct {
	path   string
	file   *os.File // nil once released; each read then opens the file
	shard  Shard
	plan   []byte
	former string         // see [folder.FormerFingerprint]
	out    *folder.Folder // nil if it is only read

	mutex   sync.Mutex
	size    int64
	offsets []int64 // of the record of each of the shard's cells; 0 for none
	saved   int
	synced  time.Time
	failure error
}

type fingerprint = [sha256.Size]byte

func journalHeader(run fingerprint) []byte {
	return append(binary.LittleEndian.AppendUint32([]byte(journalMagic), uint32(formats.Journal.Current())), run[:]...)
}

// resumeJournal opens or creates a journal for writing, and drops whatever
// follows its last sound record.
func resumeJournal(ctx context.Context, path string, run fingerprint, shard Shard, cells int) (*Journal, error) {
	j, err := openJournal(ctx, path, os.O_RDWR|os.O_CREATE, run, shard, cells)
	if j == nil {
		return nil, err
	}
	if err = j.file.Truncate(j.size); err == nil {
		_, err = j.file.WriteAt(journalHeader(run), 0) // it may have had an earlier version
		j.size = max(j.size, int64(headerBytes))
	}
	if err != nil {
		j.release()
		return nil, err
	}
	return j, nil
}

// readJournal opens a journal that must hold all of its shard's cells.
func readJournal(ctx context.Context, path string, run fingerprint, shard Shard, cells int) (*Journal, error) {
	j, err := openJournal(ctx, path, os.O_RDONLY, run, shard, cells)
	if j == nil {
		return nil, fault.Inputf("%w", err)
	}
	if err != nil || j.saved < len(j.offsets) {
		j.release()
		return nil, fault.Inputf("%s is damaged: it holds %d of its %d cells; remove that shard's folder and run it again",
			path, j.saved, len(j.offsets))
	}
	return j, nil
}

// openJournal returns the sound part of a journal, with ErrDamaged if there is more.
func openJournal(ctx context.Context, path string, flags int, run fingerprint, shard Shard, cells int) (*Journal, error) {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return nil, err
	}
	j := &Journal{path: path, file: file, shard: shard, offsets: make([]int64, shard.Size(cells)), synced: time.Now()}
	j.former = folder.FormerFingerprint(strings.TrimSuffix(filepath.Dir(path), folder.CheckpointName))
	if err = j.scan(ctx, run); err != nil && !errors.Is(err, ErrDamaged) {
		j.release()
		return nil, err
	}
	return j, err
}

func (j *Journal) scan(ctx context.Context, run fingerprint) error {
	info, err := j.file.Stat()
	if err != nil {
		return err
	}
	in := bufio.NewReaderSize(j.file, 1<<16)
	if err := j.checkHeader(in, run); err != nil {
		return err
	}
	var record []byte
	for j.size = int64(headerBytes); j.size < info.Size(); j.size += int64(frameBytes + len(record)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if record, err = readRecord(in, info.Size()-j.size, record); err != nil {
			return err
		}
		if record[0] == planRecord {
			j.plan = slices.Clone(record[1:])
		} else if record[0] != chunkRecord {
			index, _ := binary.Varint(record[1:])
			if index < 0 || index/int64(j.shard.Stride()) >= int64(len(j.offsets)) || !j.shard.Holds(int(index)) {
				return ErrDamaged
			}
			j.note(int(index), j.size)
		}
	}
	return nil
}

func (j *Journal) checkHeader(in io.Reader, run fingerprint) error {
	header := make([]byte, headerBytes)
	if _, err := io.ReadFull(in, header); err != nil {
		return shortIsDamaged(err)
	}
	rest, ours := bytes.CutPrefix(header, []byte(journalMagic))
	if !ours {
		return ErrDamaged
	}
	if err := formats.Journal.Check(j.path, int(binary.LittleEndian.Uint32(rest))); err != nil {
		return err
	}
	if sum := hex.EncodeToString(header[headerBytes-sha256.Size:]); !bytes.HasSuffix(header, run[:]) && sum != j.former {
		return fault.Inputf("%s holds the cells of another run or shard; run it afresh with --overwrite", j.path)
	}
	return nil
}

// readRecord reads a record of at most limit bytes, reusing a buffer.
func readRecord(in io.Reader, limit int64, buffer []byte) ([]byte, error) {
	var frame [frameBytes]byte
	if _, err := io.ReadFull(in, frame[:]); err != nil {
		return nil, shortIsDamaged(err)
	}
	length := int64(binary.LittleEndian.Uint32(frame[:]))
	if length == 0 || length > limit-frameBytes {
		return nil, ErrDamaged
	}
	record := slices.Grow(buffer[:0], int(length))[:length]
	if _, err := io.ReadFull(in, record); err != nil {
		return nil, shortIsDamaged(err)
	}
	if crc32.ChecksumIEEE(record) != binary.LittleEndian.Uint32(frame[4:]) {
		return nil, ErrDamaged
	}
	return record, nil
}

func shortIsDamaged(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return ErrDamaged
	}
	return err
}

func (j *Journal) note(cell int, offset int64) {
	slot := &j.offsets[cell/j.shard.Stride()]
	if *slot == 0 {
		j.saved++
	}
	*slot = offset
}

// offset returns where a cell of the shard is saved, or 0.
func (j *Journal) offset(cell int) int64 {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.offsets[cell/j.shard.Stride()]
}

// Has reports whether a cell of the shard is saved.
func (j *Journal) Has(cell int) bool { return j.offset(cell) != 0 }

// Saved returns how many cells are saved, and how many the shard has.
func (j *Journal) Saved() (saved, of int) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.saved, len(j.offsets)
}

// Bytes returns the size of the file.
func (j *Journal) Bytes() int64 {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	return j.size
}

// append writes a record and returns its offset. After a failure nothing more is
// written, since no reader would get past the gap.
func (j *Journal) append(head, payload []byte) (int64, error) {
	record := slices.Concat(make([]byte, frameBytes), head, payload)
	binary.LittleEndian.PutUint32(record, uint32(len(record)-frameBytes))
	binary.LittleEndian.PutUint32(record[4:], crc32.ChecksumIEEE(record[frameBytes:]))
	j.mutex.Lock()
	defer j.mutex.Unlock()
	offset := j.size
	if j.failure == nil {
		_, j.failure = j.file.WriteAt(record, offset)
		j.size += int64(len(record))
	}
	return offset, j.failure
}

// SaveChunk writes part of a cell that is too large to hold in memory, and returns
// the offset for the cell's payload to keep.
func (j *Journal) SaveChunk(payload []byte) (offset int64, err error) {
	return j.append([]byte{chunkRecord}, payload)
}

// Save writes a cell. Saving it again replaces it.
func (j *Journal) Save(cell int, payload []byte) error {
	offset, err := j.append(binary.AppendVarint([]byte{cellRecord}, int64(cell)), payload)
	if err != nil {
		return err
	}
	j.mutex.Lock()
	j.note(cell, offset)
	due := time.Since(j.synced) > syncPeriod
	if due {
		j.synced = time.Now()
	}
	j.mutex.Unlock()
	if due {
		return j.file.Sync()
	}
	return nil
}

// Load passes a saved cell's payload to decode, and returns the size of its record.
// early tells a payload that version 1 or 2 wrote.
func (j *Journal) Load(cell int, decode func(payload []byte, early bool) error) (size int, err error) {
	return j.loadRecord(j.offset(cell), func(record []byte) error {
		_, indexBytes := binary.Varint(record[1:])
		return decode(record[1+max(indexBytes, 0):], record[0] == earlyCellRecord)
	})
}

// LoadChunk is [Journal.Load] for the chunk at an offset.
func (j *Journal) LoadChunk(offset int64, decode func(payload []byte) error) (size int, err error) {
	return j.loadRecord(offset, func(record []byte) error { return decode(record[1:]) })
}

func (j *Journal) loadRecord(offset int64, decode func(record []byte) error) (size int, err error) {
	file := j.file
	if file == nil {
		if file, err = os.Open(j.path); err != nil {
			return 0, err
		}
		defer file.Close()
	}
	left := j.Bytes() - offset
	record, err := readRecord(io.NewSectionReader(file, offset, left), left, nil)
	if err == nil {
		err = decode(record)
	}
	if err != nil {
		return 0, fmt.Errorf("%s, at byte %d: %w", j.path, offset, err)
	}
	return frameBytes + len(record), nil
}

// release closes the file.
func (j *Journal) release() {
	if j.file != nil {
		_ = j.file.Close() // every record is checked when it is read
		j.file = nil
	}
}
