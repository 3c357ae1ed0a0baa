package journal

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
)

const shardKey = "shard"

// shardRecord is what a shard's manifest has under shardKey.
type shardRecord[L any] struct {
	Shard
	Layout L `json:"layout"`
}

// part is a finished shard.
type part struct {
	dir string
	Shard
	fingerprint fingerprint
	provenance  folder.Object
}

// Shards is the complete set of one run's shards.
type Shards struct {
	parts    []*part // by index
	first    string  // the folder that the others were compared with
	command  string
	layout   json.RawMessage
	identity folder.Object
	manifest folder.Object
	journals []*Journal
}

// OpenShards checks that some folders are all the shards of one run, each once,
// and that none of them is the output folder. Defer Close.
func OpenShards(dirs []string, outputDir string) (*Shards, error) {
	s := new(Shards)
	output, _ := os.Stat(outputDir)
	for _, dir := range dirs {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return nil, fault.Inputf("%q is not a folder; expected the output folder of a shard", dir)
		} else if output != nil && os.SameFile(info, output) {
			return nil, fault.Inputf("%s is both a shard and the output folder; choose another --output-dir", dir)
		}
		if err := s.add(dir); err != nil {
			return nil, err
		}
	}
	if err := s.checkComplete(); err != nil {
		return nil, err
	}
	return s, nil
}

// Command returns the command that made the shards.
func (s *Shards) Command() string { return s.command }

// Identity returns the identity of the unsplit run.
func (s *Shards) Identity() folder.Object { return s.identity }

// Layout returns what the command gave as [Plan.Layout].
func (s *Shards) Layout() json.RawMessage { return s.layout }

// Read opens the journals of a run of so many cells, which must be undamaged. Cell i is
// in journal number i mod their count.
func (s *Shards) Read(ctx context.Context, cells int) ([]*Journal, error) {
	if cells < 1 {
		return nil, damagedRecord(s.first)
	}
	for _, p := range s.parts {
		j, err := readJournal(ctx, filepath.Join(p.dir, fileName), p.fingerprint, p.Shard, cells)
		if err != nil {
			return nil, err
		}
		const mostOpenFiles = 200 // macOS allows 256 by default
		if s.journals = append(s.journals, j); len(s.journals) > mostOpenFiles {
			j.release()
		}
	}
	return s.journals, nil
}

func damagedRecord(dir string) error {
	return fault.Inputf("%s has a damaged record of its shard; remove that shard's folder and run it again", filepath.Join(dir, folder.ManifestName))
}

func holdsShards(dir string) bool {
	entries, _ := os.ReadDir(dir) // only a hint depends on it
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		manifest, err := folder.ReadManifest(filepath.Join(dir, entry.Name()))
		return err == nil && manifest.Has(shardKey)
	})
}

func (s *Shards) add(dir string) error {
	manifest, err := folder.ReadManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		if holdsShards(dir) {
			return fault.Inputf("%s is not a shard, but holds some; name them all, as in fbb merge %s", dir, filepath.Join(dir, "*"))
		}
		return fault.Inputf("%s holds no finished shard; repeat the command that should have written it", dir)
	} else if err != nil {
		return err
	}
	if !manifest.Has(shardKey) {
		return fault.Inputf("%s is not a shard: it was not made by fbb run --shard or fbb scale --shard", dir)
	}
	var (
		record   shardRecord[json.RawMessage]
		identity struct {
			Command  string
			Settings folder.Object
		}
	)
	if errors.Join(manifest.Get(shardKey, &record), manifest.Get("identity", &identity)) != nil || !record.valid() {
		return damagedRecord(dir)
	}
	p := &part{dir: dir, Shard: record.Shard, provenance: provenanceOf(dir, manifest)}
	if p.fingerprint, err = fingerprintOf(identity.Settings); err != nil {
		return err
	}
	whole := without(identity.Settings, shardKey)
	if s.parts == nil {
		*s = Shards{parts: make([]*part, p.Count), first: dir, command: identity.Command, layout: record.Layout, identity: whole, manifest: manifest}
	}
	if identity.Command != s.command {
		return fault.Inputf("%s is a shard of fbb %s, but %s is one of fbb %s", dir, identity.Command, s.first, s.command)
	}
	if err := s.checkFits(p, whole, manifest); err != nil {
		return err
	}
	s.parts[p.Index] = p
	return nil
}

func (s *Shards) checkFits(p *part, identity, manifest folder.Object) error {
	changes, err := folder.Differences(s.identity, identity)
	if len(changes) == 0 && err == nil {
		changes, err = folder.Differences(only(s.manifest, "mode", "stream_version"), only(manifest, "mode", "stream_version"))
	}
	switch {
	case err != nil:
		return err
	case len(changes) > 0:
		return fault.Inputf("%s is not of the same run as %s: %s", p.dir, s.first, strings.Join(changes, "; "))
	case p.Count != len(s.parts):
		return fault.Inputf("%s is shard %s, but %s is one of %d", p.dir, p.Shard, s.first, len(s.parts))
	case s.parts[p.Index] != nil:
		return fault.Inputf("shard %s is repeated: in %s and in %s", p.Shard, s.parts[p.Index].dir, p.dir)
	}
	return nil
}

func (s *Shards) checkComplete() error {
	var missing []string
	for index, p := range s.parts {
		if p == nil {
			missing = append(missing, Shard{index, len(s.parts)}.String())
		}
	}
	const shown = 20
	switch {
	case len(s.parts) == 0:
		return fault.Inputf("no shards to merge")
	case len(missing) > shown:
		missing = append(missing[:shown], fmt.Sprintf("and %d more", len(missing)-shown))
	case len(missing) == 0:
		return nil
	}
	return fault.Inputf("missing shards: %s", strings.Join(missing, ", "))
}

// provenanceOf keeps what a shard's latencies depend on.
func provenanceOf(dir string, manifest folder.Object) folder.Object {
	var cpu struct{ Name string }
	_ = manifest.Get("cpu", &cpu) // it is only for the record
	return append(folder.Object{{Key: "folder", Value: dir}, {Key: "cpu", Value: cpu.Name}},
		only(manifest, "kernel", "workers", "elapsed_seconds")...)
}

func only(o folder.Object, keys ...string) folder.Object {
	return slices.DeleteFunc(slices.Clone(o), func(f folder.Field) bool { return !slices.Contains(keys, f.Key) })
}

func without(o folder.Object, keys ...string) folder.Object {
	return slices.DeleteFunc(slices.Clone(o), func(f folder.Field) bool { return slices.Contains(keys, f.Key) })
}

// Finish finishes the merged folder with the manifest that the unsplit run would have.
func (s *Shards) Finish(out *folder.Folder) error {
	shards := make([]folder.Object, len(s.parts))
	for i, p := range s.parts {
		shards[i] = p.provenance
	}
	// The CPU and build stay a shard's, as the latencies are theirs.
	fields := without(s.manifest, "format_version", "command", "elapsed_seconds", "outputs", "row_counts", "files", "identity", "additions",
		shardKey, folder.WarningsKey)
	return out.Finish(append(fields, folder.Field{Key: "merged_from", Value: shards})...)
}

// Close closes the shards' files.
func (s *Shards) Close() {
	for _, j := range s.journals {
		j.release()
	}
}
