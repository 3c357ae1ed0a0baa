package run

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
	"freightbid/study"
)

const shardKey = "shard"

// shardRecord is what a shard's manifest has under shardKey.
type shardRecord struct {
	Shard
	Layout layout `json:"layout"`
}

// part is a finished shard.
type part struct {
	dir string
	Shard
	fingerprint fingerprint
	provenance  folder.Object
}

// Merger is the complete set of one run's shards.
type Merger struct {
	parts    []*part // by index
	first    string  // the folder that the others were compared with
	layout   layout
	identity folder.Object
	manifest folder.Object
	journals []*journal
}

// OpenShards checks that some folders are all the shards of one run, each once and
// undamaged, and that none of them is the output folder. Defer Close.
func OpenShards(ctx context.Context, dirs []string, outputDir string) (*Merger, error) {
	m := new(Merger)
	output, _ := os.Stat(outputDir)
	for _, dir := range dirs {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return nil, fault.Inputf("%q is not a folder; expected the output folder of a shard", dir)
		} else if output != nil && os.SameFile(info, output) {
			return nil, fault.Inputf("%s is both a shard and the output folder; choose another --output-dir", dir)
		}
		if err := m.add(dir); err != nil {
			return nil, err
		}
	}
	if err := m.checkComplete(); err != nil {
		return nil, err
	}
	for _, p := range m.parts {
		j, err := readJournal(ctx, filepath.Join(p.dir, cellsName), p.fingerprint, p.Shard, m.layout.cells())
		if err != nil {
			m.Close()
			return nil, err
		}
		const mostOpenFiles = 200 // macOS allows 256 by default
		if m.journals = append(m.journals, j); len(m.journals) > mostOpenFiles {
			j.release()
		}
	}
	return m, nil
}

func holdsShards(dir string) bool {
	entries, _ := os.ReadDir(dir) // only a hint depends on it
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool {
		manifest, err := folder.ReadManifest(filepath.Join(dir, entry.Name()))
		return err == nil && manifest.Has(shardKey)
	})
}

func (m *Merger) add(dir string) error {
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
		return fault.Inputf("%s is not a shard: it was not made by fbb run --shard", dir)
	}
	var (
		record   shardRecord
		identity struct{ Settings folder.Object }
	)
	err = errors.Join(manifest.Get(shardKey, &record), manifest.Get("identity", &identity))
	if l := &record.Layout; err != nil || !record.valid() || l.SeedCount < 1 || l.SeedCount > study.MaxSeedCount {
		return fault.Inputf("%s has a damaged record of its shard; remove that shard's folder and run it again", filepath.Join(dir, folder.ManifestName))
	}
	p := &part{dir: dir, Shard: record.Shard, provenance: provenanceOf(dir, manifest)}
	if p.fingerprint, err = fingerprintOf(identity.Settings); err != nil {
		return err
	}
	whole := without(identity.Settings, shardKey)
	if m.parts == nil {
		m.parts, m.first, m.layout, m.identity, m.manifest = make([]*part, p.Count), dir, record.Layout, whole, manifest
	}
	if err := m.checkFits(p, whole, manifest); err != nil {
		return err
	}
	m.parts[p.Index] = p
	return nil
}

func (m *Merger) checkFits(p *part, identity, manifest folder.Object) error {
	changes, err := folder.Differences(m.identity, identity)
	if len(changes) == 0 && err == nil {
		changes, err = folder.Differences(only(m.manifest, "mode", "stream_version"), only(manifest, "mode", "stream_version"))
	}
	switch {
	case err != nil:
		return err
	case len(changes) > 0:
		return fault.Inputf("%s is not of the same run as %s: %s", p.dir, m.first, strings.Join(changes, "; "))
	case p.Count != len(m.parts):
		return fault.Inputf("%s is shard %s, but %s is one of %d", p.dir, p.Shard, m.first, len(m.parts))
	case m.parts[p.Index] != nil:
		return fault.Inputf("shard %s is repeated: in %s and in %s", p.Shard, m.parts[p.Index].dir, p.dir)
	}
	return nil
}

func (m *Merger) checkComplete() error {
	var missing []string
	for index, p := range m.parts {
		if p == nil {
			missing = append(missing, Shard{index, len(m.parts)}.String())
		}
	}
	const shown = 20
	switch {
	case len(m.parts) == 0:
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

// Identity returns the identity of the unsplit run.
func (m *Merger) Identity() json.Marshaler { return m.identity }

// Into writes what the unsplit run would have into a folder that was opened with
// its identity, and returns a summary for the terminal.
func (m *Merger) Into(ctx context.Context, out *folder.Folder, watch Watch) (string, error) {
	w := writer{layout: &m.layout, journals: m.journals, out: out}
	w.Trace = w.Trace && !out.Streaming()
	summary, err := w.write(ctx, watch)
	if err != nil {
		return "", err
	}
	shards := make([]folder.Object, len(m.parts))
	for i, p := range m.parts {
		shards[i] = p.provenance
	}
	// The CPU and build stay a shard's, as the latencies are theirs.
	fields := without(m.manifest, "format_version", "command", "elapsed_seconds", "outputs", "row_counts", "files", "identity", "additions", shardKey)
	return summary, out.Finish(append(fields, folder.Field{Key: "merged_from", Value: shards})...)
}

// Close closes the shards' files.
func (m *Merger) Close() {
	for _, j := range m.journals {
		j.release()
	}
}
