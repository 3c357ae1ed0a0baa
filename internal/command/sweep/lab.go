// Package sweep holds the studies that are made of several runs: the paper's
// three sweeps, the feasibility ablations and the cascade's frontier.
//
// Each run is an ordinary run folder inside the study's own, so it resumes after
// an interruption, and fbb report, deltas and compare read it.
package sweep

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"freightbid/internal/command/run"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/runtable"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// Lab plays a study's runs.
type Lab struct {
	options folder.Options // of the study's folder
	console run.Console
	scratch bool // the runs are not kept
	played  map[string]*runtable.Table
	names   []string
}

// NewLab returns a lab that keeps its runs in a folder, which was opened with the
// options. Defer Close.
func NewLab(out *folder.Folder, options folder.Options, console run.Console) (*Lab, error) {
	l := &Lab{options: options, console: console, scratch: out.Streaming(), played: map[string]*runtable.Table{}}
	l.options.Dir = out.Dir()
	var err error
	if l.scratch {
		l.options.Dir, err = os.MkdirTemp("", "fbb-runs-*")
	}
	return l, err
}

// Close removes the runs of a study that streams its table.
func (l *Lab) Close() {
	if l.scratch {
		_ = os.RemoveAll(l.options.Dir)
	}
}

// Runs names the folders of the runs so far.
func (l *Lab) Runs() []string { return l.names }

// Watch shows the progress of a step that is not a run.
func (l *Lab) Watch(label string) (set func(done, total int), stop func()) {
	return l.console.Watch(label)
}

// Play makes a run in the folder with a name, unless that is done. Within a study
// a name must always stand for the same request.
func (l *Lab) Play(ctx context.Context, name string, request run.Request) (*runtable.Table, error) {
	if runs := l.played[name]; runs != nil {
		return runs, nil
	}
	dir := filepath.Join(l.options.Dir, name)
	if err := l.playInto(ctx, dir, request); err != nil {
		return nil, err
	}
	runs, err := runtable.Read(dir)
	l.played[name], l.names = runs, append(l.names, name)
	return runs, err
}

func (l *Lab) playInto(ctx context.Context, dir string, request run.Request) error {
	planned, err := request.Check()
	if err != nil {
		return err
	}
	out, err := folder.Open(folder.Options{
		Dir: dir, Formats: l.options.Formats, Overwrite: l.options.Overwrite, Inputs: l.options.Inputs, Tables: planned.Tables(),
		Command: run.Command, Args: l.options.Args, Identity: planned.Identity(),
	})
	if err != nil {
		return err
	}
	defer out.Close()
	if finished, err := run.Finished(out, l.options.Formats); finished || err != nil {
		return err
	}
	console := run.Console{
		Notes: renamer{l.console.Notes, strings.NewReplacer(printtable.Printable(dir), printtable.Printable(l.options.Dir))},
		Watch: func(label string) (func(done, total int), func()) { return l.Watch(label + " " + filepath.Base(dir)) },
	}
	if l.scratch {
		console.Notes = io.Discard // they would offer to resume what is not kept
	}
	_, err = planned.Into(ctx, out, console)
	return err
}

// renamer makes a run's advice on resuming name the study's folder, not its own.
type renamer struct {
	to    io.Writer
	names *strings.Replacer
}

func (r renamer) Write(note []byte) (int, error) {
	_, err := r.names.WriteString(r.to, string(note))
	return len(note), err
}

// WithPolicies returns a request for some of the built-in policies.
func WithPolicies(request run.Request, names ...string) run.Request {
	request.Plan.Policies = nil
	for _, name := range names {
		spec, _ := policy.Find(policy.Builtin(), name) // callers name constants
		request.Plan.Policies = append(request.Plan.Policies, spec)
	}
	return request
}

// Describe says in a line what a study was played on.
func Describe(request run.Request) string {
	w, plan := request.World, request.Plan
	text := fmt.Sprintf("Network: %s. Mode: %s. Seed pairs: %s, from %d.",
		printtable.Printable(w.Network.Name()), w.Options.Mode, printtable.Count(plan.SeedCount), plan.FirstSeed)
	if plan.LoadLimit > 0 {
		text += fmt.Sprintf(" Only the first %s tenders of each stream count.", printtable.Count(plan.LoadLimit))
	}
	return text + "\n"
}
