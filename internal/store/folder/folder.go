// Package folder is a command's output folder: its lock, the work it holds,
// its tables and files, and the manifest that marks it finished.
//
//	out, err := folder.Open(options)
//	...
//	defer out.Close()
//	err = folder.WriteTable(out, "policy_runs", runSchema, runs)
//	...
//	return out.Finish(folder.Field{Key: "mode", Value: mode})
package folder

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
	"freightbid/internal/tabular/writetable"
)

// Options says where a command writes and what its work is.
type Options struct {
	// Dir is --output-dir. Empty means a new folder under runs/. "-" means
	// that MainTable goes to Stdout as an Arrow stream and the rest nowhere.
	Dir     string
	Formats []writetable.Format // --format; Parquet and CSV if empty

	Command string   // such as "run" or "bound exact"
	Args    []string // the command line, for the manifest; os.Args if nil

	// Identity is whatever decides the results, as a value that JSON can hold.
	// A folder with the same Command and Identity is continued, and any other
	// is refused. Overwrite starts afresh in both cases, and Finish then replaces
	// the files that this package wrote there and no others.
	Identity  any
	Overwrite bool
	// Parent is the open folder that this one lies in, if it is part of that one's
	// work. It is overwritten along with the parent.
	Parent *Folder

	// Inputs are the files that the command reads. None is replaced or removed.
	Inputs []string
	// Tables may name the tables to come, so that Open, and not a write after
	// hours of work, finds that a file is in the way.
	Tables []string
	Files  []string // the same for the files that are not tables

	// NoManifest makes Extend leave the manifest alone, and write none. Ours names
	// files that Extend may replace though no record lists them.
	NoManifest bool
	Ours       []string

	MainTable string // a schema's Name; empty if the command cannot stream
	Stdout    io.Writer
}

// Folder is an open output folder. Goroutines may write different tables and
// files to it at once.
type Folder struct {
	options  Options
	started  time.Time
	stage    string // where a replacement is written until it is whole; "" if in place
	created  bool   // the folder did not exist before
	reserved bool   // see Reserve
	extended bool   // opened by Extend
	aside    bool   // its files are listed apart from the manifest
	resumed  bool   // it already held this work
	unlock   func() // nil when streaming or closed

	mu       sync.Mutex
	work     work
	replaced []string // our files in Dir, while there is a stage
	earlier  Object   // the manifest that was found, if it still stands
	outputs  []output
	warnings []string
	streamed bool
}

// Open creates or opens a folder and locks it. Defer Close, and call Finish
// after the last output.
func Open(options Options) (*Folder, error) {
	f := newFolder(options)
	if f.Streaming() {
		return f.checkStream()
	}
	if err := f.makeDir(); err != nil {
		return nil, fault.Inputf("cannot create the output folder: %w", err)
	}
	return f.lockAndCheck(f.claim)
}

// Extend opens a finished folder, ours or the reference's, to add outputs to
// it. Our earlier outputs of those names are replaced; all else is kept, in the manifest
// too, where Finish records the command under "additions". The reference's manifest
// is not touched: a hidden file then lists ours. Identity and Overwrite are not used.
func Extend(options Options) (*Folder, error) {
	f := newFolder(options)
	f.extended = true
	if f.Streaming() {
		return f.checkStream()
	}
	if info, err := os.Stat(options.Dir); err != nil || !info.IsDir() {
		return nil, fault.Inputf("%q is not a folder; expected the output folder of a run", options.Dir)
	}
	return f.lockAndCheck(f.checkExtensible)
}

func newFolder(options Options) *Folder {
	if len(options.Formats) == 0 {
		options.Formats = []writetable.Format{writetable.Parquet, writetable.CSV}
	}
	if options.Args == nil {
		options.Args = os.Args
	}
	return &Folder{options: options, started: time.Now()}
}

func (f *Folder) checkStream() (*Folder, error) {
	if f.options.MainTable == "" || f.options.Stdout == nil {
		return nil, fault.Inputf("--output-dir -: fbb %s has no table to stream; give a folder", f.options.Command)
	}
	if file, ok := f.options.Stdout.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return nil, fault.Inputf("--output-dir - writes binary Arrow data, but stdout is a terminal; pipe it or redirect it")
	}
	return f, nil
}

func (f *Folder) makeDir() error {
	if dir := f.options.Dir; dir != "" {
		_, err := os.Stat(dir)
		f.created = errors.Is(err, fs.ErrNotExist)
		return os.MkdirAll(dir, 0o777)
	}
	if err := os.MkdirAll("runs", 0o777); err != nil {
		return err
	}
	name := strings.ReplaceAll(f.options.Command, " ", "-") + f.started.Format("-20060102-150405")
	f.options.Dir, f.created = filepath.Join("runs", name), true
	for n := 2; ; n++ {
		if err := os.Mkdir(f.options.Dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return err
		}
		f.options.Dir = filepath.Join("runs", fmt.Sprintf("%s-%d", name, n))
	}
}

// lockAndCheck takes the lock, and keeps it if the folder passes the check.
func (f *Folder) lockAndCheck(check func() error) (*Folder, error) {
	unlock, err := lock(f.Dir())
	if err != nil {
		return nil, err
	}
	if err = errors.Join(atomicfile.Sweep(f.Dir()), completeReplacement(f.Dir())); err == nil {
		err = check()
	}
	if err != nil {
		unlock()
		return nil, err
	}
	f.unlock = unlock
	return f, nil
}

// Dir returns the folder's path, or "-" when streaming.
func (f *Folder) Dir() string { return f.options.Dir }

// WorkDir returns where the outputs and the manifest are written: Dir, or a hidden
// folder within it while they are to replace earlier ones.
func (f *Folder) WorkDir() string { return cmp.Or(f.stage, f.Dir()) }

// Streaming reports whether stdout carries the main table, so that nothing
// else may be printed there.
func (f *Folder) Streaming() bool { return f.options.Dir == "-" }

// Resumed reports whether WorkDir already held the same work: finished (see
// ReadManifest) or, unless it is a replacement, unfinished.
func (f *Folder) Resumed() bool { return f.resumed }

// CheckpointDir returns a hidden folder for partial results. What is put there
// lasts until Finish or Overwrite, and is only ever seen by the same work. The
// name work.json is taken. It is "" when streaming and after Extend.
func (f *Folder) CheckpointDir() string {
	if f.Streaming() || f.extended {
		return ""
	}
	return f.path(CheckpointName)
}

func (f *Folder) path(names ...string) string {
	return filepath.Join(f.WorkDir(), filepath.Join(names...))
}

// Close releases the folder; unfinished work stays, to be resumed. If nothing
// was written it leaves no trace, so that a corrected command is not refused.
// After Finish it does nothing.
func (f *Folder) Close() {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.unlock == nil {
		return
	}
	if !f.extended && !f.reserved && !f.holdsResults() {
		_ = os.RemoveAll(cmp.Or(f.stage, f.CheckpointDir()))
	}
	f.unlock()
	f.unlock = nil
	if f.created {
		_ = os.Remove(f.Dir()) // succeeds only if it is empty
	}
}
