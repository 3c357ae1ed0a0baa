package run

import (
	"context"

	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
)

// Merger writes the tables of a run from its shards.
type Merger struct {
	layout   layout
	journals []*journal.Journal
}

// NewMerger checks that the shards are undamaged.
func NewMerger(ctx context.Context, shards *journal.Shards) (m *Merger, err error) {
	m = new(Merger)
	m.journals, err = shards.Read(ctx, &m.layout)
	return m, err
}

// Write writes all but the manifest of the unsplit run into a folder that was opened
// with its identity, and returns a summary for the terminal.
func (m *Merger) Write(ctx context.Context, out *folder.Folder, watch Watch) (string, error) {
	w := writer{layout: &m.layout, journals: m.journals, out: out}
	w.Trace = w.Trace && !out.Streaming()
	return w.write(ctx, watch)
}
