// Package formats is the one list of the formats that fbb stores or speaks, with
// each version and how the one before it is migrated.
//
// A format gains a version when a reader of the last one would misread the new. The
// migration runs as a file is read, and is tested on the releases' files.
package formats

import "freightbid/internal/fault"

// Format is a kind of file or message.
type Format int

// The formats.
const (
	Table          Format = iota // the metadata of a Parquet or Arrow table
	Folder                       // a manifest, and the record of unfinished work
	Journal                      // the saved cells of a study, or of a shard
	Checkpoint                   // the state of an unfinished bound or training
	ValuePolicy                  // a file of value nets
	SlurmStudy                   // the record of a study on a cluster
	PolicyProtocol               // the messages to a policy that is a program
	EnvProtocol                  // the framing, features and rewards of Gymnasium's server
)

// version is one version of a format.
type version struct {
	change    string // from the version before
	migration string // what becomes of a file of the version before
}

// versions lists a format's versions after the first.
func (f Format) versions() []version {
	return map[Format][]version{
		Journal: {{
			change:    "a trace says why a tender was not served, and its break-even price",
			migration: "the records are kept under the new header, with nulls in those columns",
		}, {
			change:    "a run and a scaling study save the same kind of cell, with its rates; the plan comes first",
			migration: "a cell of an earlier version is converted as it is read",
		}},
		Checkpoint: {{
			change:    "it is gob with a checksum, and any long computation has one",
			migration: "the JSON of a Lagrangian bound is read, once its bound is found to follow from its prices",
		}},
		ValuePolicy: {{
			change:    "nets for dispatch_policy and for the legal hours",
			migration: "it is read as it is",
		}, {
			change:    "the values of the road model",
			migration: "it is read as it is",
		}},
	}[f]
}

// Current returns the newest version, which this fbb writes.
func (f Format) Current() int { return 1 + len(f.versions()) }

// Check refuses a file that a later fbb wrote.
func (f Format) Check(path string, version int) error {
	if version > f.Current() {
		return fault.Inputf("%s has format version %d, but this fbb reads up to %d; use a newer fbb", path, version, f.Current())
	}
	return nil
}
