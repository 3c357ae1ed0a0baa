// Package sweep holds the studies that are made of several runs: the paper's
// three sweeps, the feasibility ablations, the cascade's frontier and the hours of service.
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
	"freightbid/internal/store/journal"
	"freightbid/internal/store/results"
	"freightbid/internal/tabular/printtable"
	"freightbid/policy"
)

// Runner plays a study's runs, each into a folder of its own and only once.
type Runner struct {
	options   folder.Options // of the study's folder
	console   run.Console
	temporary bool // the runs are not kept
	played    map[string]*results.Runs
	names     []string
}

// NewRunner returns a runner that keeps its runs in a folder, which was opened with the
// options. Defer Close.
func NewRunner(out *folder.Folder, options folder.Options, console run.Console) (*Runner, error) {
	r := &Runner{options: options, console: console, temporary: out.Streaming(), played: map[string]*results.Runs{}}
	r.options.Dir, r.options.Parent = out.Dir(), out
	var err error
	if r.temporary {
		r.options.Dir, err = os.MkdirTemp("", "fbb-runs-*")
	}
	return r, err
}

// Close removes the runs of a study that streams its table.
func (r *Runner) Close() {
	if r.temporary {
		_ = os.RemoveAll(r.options.Dir)
	}
}

// Runs names the folders of the runs so far.
func (r *Runner) Runs() []string { return r.names }

// Watch shows the progress of a step that is not a run.
func (r *Runner) Watch(label string) (set func(done, total int), stop func()) {
	return r.console.Watch(label)
}

// Play makes a run in the folder with a name, unless that is done. Within a study
// a name must always stand for the same request.
func (r *Runner) Play(ctx context.Context, name string, request run.Request) (*results.Runs, error) {
	if runs := r.played[name]; runs != nil {
		return runs, nil
	}
	dir := filepath.Join(r.options.Dir, name)
	if err := r.playInto(ctx, dir, request); err != nil {
		return nil, err
	}
	if !r.temporary {
		dir = filepath.Join(r.options.Parent.WorkDir(), name)
	}
	runs, err := results.ReadRuns(dir)
	r.played[name], r.names = runs, append(r.names, name)
	return runs, err
}

func (r *Runner) playInto(ctx context.Context, dir string, request run.Request) error {
	planned, err := request.Check()
	if err != nil {
		return err
	}
	out, err := folder.Open(folder.Options{
		Dir: dir, Formats: r.options.Formats, Overwrite: r.options.Overwrite, Inputs: r.options.Inputs, Tables: run.Tables(planned.View()),
		Command: run.Command, Args: r.options.Args, Identity: planned.Identity(), Parent: r.options.Parent,
	})
	if err != nil {
		return err
	}
	defer out.Close()
	if finished, err := journal.Finished(out, run.MainTable, r.options.Formats); finished || err != nil {
		return err
	}
	console := run.Console{
		Notes: noteRewriter{r.console.Notes, strings.NewReplacer(printtable.Printable(dir), printtable.Printable(r.options.Dir))},
		Watch: func(label string) (func(done, total int), func()) { return r.Watch(label + " " + filepath.Base(dir)) },
	}
	if r.temporary {
		console.Notes = io.Discard // they would offer to resume what is not kept
	}
	_, err = planned.Into(ctx, out, console)
	return err
}

// noteRewriter makes a run's advice on resuming name the study's folder, not its own.
type noteRewriter struct {
	to    io.Writer
	names *strings.Replacer
}

func (r noteRewriter) Write(note []byte) (int, error) {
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
