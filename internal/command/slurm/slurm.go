// Package slurm runs a study's shards as Slurm job arrays, with a merge that
// waits for them. Asked again, it submits only the shards that are neither
// finished nor in the queue.
package slurm

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/host/atomicfile"
	"freightbid/internal/store/folder"
	"freightbid/internal/store/journal"
	"freightbid/internal/tabular/printtable"
)

// What a study keeps in the folder "slurm" of its output folder.
const (
	recordName = "study.json"
	scriptName = "job.sh"
	logsName   = "logs"
	shardsName = "shards"
)

const (
	recordVersion = 1
	defaultShards = 100
)

// Study is a run to spread over a cluster. Its paths are absolute, and the same on every node.
type Study struct {
	Dir      string // where the merged results go
	Identity folder.Object
	Cells    int
	// Shards is zero for as many as at the first submission, or else the default.
	Shards int
	// Overwrite discards the shards of an earlier submission.
	Overwrite bool
	// Inputs are the files that the run reads, which Overwrite must not discard.
	Inputs []string

	Program, WorkDir string
	Command          string // "run" or "scale"
	// RunArgs and MergeArgs are the flags of the two commands, without those that
	// say where to write, which shard to play and on how many threads.
	RunArgs, MergeArgs []string
	Workers            int // zero for all the CPUs of a task

	Options     []string // for sbatch
	MaxParallel int      // tasks of one array that run at once; zero for no limit

	cluster cluster // of all its jobs
}

// record ties a folder's shards to one run.
type record struct {
	FormatVersion int           `json:"format_version"`
	Shards        int           `json:"shards"`
	Identity      folder.Object `json:"identity"`
	Cluster       cluster       `json:"cluster,omitempty"` // of the last submission
}

// Submission is what is left to submit of a study.
type Submission struct {
	study            *Study
	recorded         bool // the study's folder has been submitted from before
	severalClusters  bool // were named
	queue            queue
	arrays           []array
	finished, queued int // shards
}

func (s *Study) path(names ...string) string {
	return filepath.Join(s.Dir, "slurm", filepath.Join(names...))
}

// jobPrefix starts the name of each of the study's jobs, and of no other's.
func (s *Study) jobPrefix() string {
	sum := sha256.Sum256([]byte(s.Dir))
	return fmt.Sprintf("fbb-%x-", sum[:5])
}

// Prepare finds what is left to submit. It changes nothing on disk or in the queue.
func (s Study) Prepare(ctx context.Context) (*Submission, error) {
	if strings.ContainsAny(s.Dir, "\\\n") {
		return nil, fault.Inputf("Slurm cannot name logs in %q; choose an --output-dir without a backslash or a line break", s.Dir)
	}
	s.Dir = resolveLinks(s.Dir)
	if err := s.checkInputs(); err != nil {
		return nil, err
	}
	p := &Submission{study: &s}
	// A job can wait only for jobs of its own cluster, so sbatch must not choose for each.
	first, _, several := strings.Cut(namedClusters(s.Options), ",")
	if s.cluster, p.severalClusters = cluster(first), several; strings.EqualFold(first, "all") {
		return nil, fault.Inputf("the merge must run on the cluster of its shards; name one, as in --sbatch=--clusters=NAME, instead of all")
	}
	earlier, err := s.checkRecord()
	if err != nil {
		return nil, err
	}
	s.Shards = min(cmp.Or(s.Shards, defaultShards), s.Cells)
	// The queue is read before the folders, so a task that ends meanwhile shows in one of them.
	if p.recorded = earlier != nil; p.recorded {
		if p.queue, err = s.settledQueue(ctx); err == nil && earlier.Cluster != s.cluster && len(p.queue.jobs()) == 0 {
			err = s.checkLeft(ctx, earlier.Cluster)
		}
		if err != nil {
			return nil, err
		}
	}
	if jobs := p.queue.jobs(); s.Overwrite && len(jobs) > 0 {
		return nil, fault.Inputf("jobs are still writing to %s; before --overwrite, run: scancel %s", s.Dir, printtable.ShellWords(append(s.cluster.flags(), jobs...)...))
	}
	var missing []int
	for shard := range s.Shards {
		switch {
		case !s.Overwrite && s.isFinished(shard):
			p.finished++
		case p.queue.shards[shard]:
			p.queued++
		default:
			missing = append(missing, shard)
		}
	}
	size, err := s.cluster.arraySize(ctx)
	if err != nil {
		return nil, err
	}
	p.arrays = arraysOf(missing, size)
	return p, nil
}

func (s *Study) isFinished(shard int) bool {
	return journal.IsWhole(s.path(shardsName, strconv.Itoa(shard)))
}

// resolveLinks gives a folder, which may not exist yet, the one name that its jobs are known by.
func resolveLinks(dir string) string {
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		return resolved
	}
	if parent := filepath.Dir(dir); parent != dir {
		return filepath.Join(resolveLinks(parent), filepath.Base(dir))
	}
	return dir
}

// checkRecord returns nil unless the folder has been submitted from before. It refuses
// a record of other work, and takes the number of shards from it.
func (s *Study) checkRecord() (*record, error) {
	path := s.path(recordName)
	data, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(s.path(shardsName)); err == nil {
			return nil, fault.Inputf("%s exists, but %s does not; remove that folder, or choose another --output-dir", s.path(shardsName), path)
		}
		return nil, nil
	case err != nil:
		return nil, fault.Inputf("%w", err)
	}
	r := new(record)
	if err := json.Unmarshal(data, r); s.Overwrite {
		return r, nil
	} else if r.FormatVersion > recordVersion {
		return nil, fault.Inputf("%s has format_version %d, but this fbb reads up to %d; use a newer fbb", path, r.FormatVersion, recordVersion)
	} else if err != nil || r.Shards < 1 || r.Shards > journal.MaxShards {
		return nil, fault.Inputf("%s is damaged; pass --overwrite to start afresh", path)
	}
	changes, err := folder.Differences(r.Identity, s.Identity)
	if s.Shards != 0 && min(s.Shards, s.Cells) != r.Shards {
		changes = append(changes, fmt.Sprintf("--shards is %d there and %d now", r.Shards, s.Shards))
	}
	if len(changes) > 0 {
		return nil, fault.Inputf("%s %w: %s; choose another --output-dir, or pass --overwrite to replace it",
			s.Dir, folder.ErrDifferentWork, strings.Join(changes, "; "))
	}
	s.Shards = r.Shards
	return r, err
}

func (p *Submission) needsMerge() bool { return len(p.arrays) > 0 || len(p.queue.merges) == 0 }

// status is one line.
func (p *Submission) status() string {
	line := fmt.Sprintf("Shards: %d finished, %d in the queue, %d to submit.", p.finished, p.queued, p.study.Shards-p.finished-p.queued)
	if p.queue.ending > 0 {
		line += fmt.Sprintf(" Slurm is still ending %s (COMPLETING); repeat this command when that is over.",
			printtable.Counted(p.queue.ending, "job"))
	}
	if p.severalClusters {
		line += fmt.Sprintf(" All jobs go to %s, the first named, so that the merge can wait for them.", p.study.cluster)
	}
	if held := p.queue.held; held != nil { // last, since it ends in a command
		line += " Some are on hold, and will not start until you run: scontrol " +
			printtable.ShellWords(append(p.study.cluster.flags(), "release", strings.Join(held, ","))...)
	}
	return printtable.Printable(line)
}

// Submit submits the missing shards and the merge, and says so on out. If it
// fails half-way, a second call takes up the rest.
func (p *Submission) Submit(ctx context.Context, out io.Writer) error {
	s := p.study
	fmt.Fprintln(out, p.status())
	if !p.needsMerge() {
		fmt.Fprintf(out, "The merge is already job %s.\n", p.queue.merges[0])
		return nil
	}
	if err := p.writeFiles(); err != nil {
		return err
	}
	if len(p.queue.merges) > 0 { // it would not wait for the new tasks
		if _, err := call(ctx, "scancel", append(s.cluster.flags(), p.queue.merges...)...); err != nil {
			return err
		}
	}
	var ids []string
	for _, a := range p.arrays {
		id, err := sbatch(ctx, s.arrayArgs(a))
		if err != nil {
			return err
		}
		ids = append(ids, id)
		fmt.Fprintf(out, "Submitted job %s: shards %s\n", id, ranges(a.tasks, a.offset))
	}
	id, err := sbatch(ctx, s.mergeArgs(ids, p.queue.arrays))
	if err == nil {
		fmt.Fprintf(out, "Submitted job %s: the merge into %s\nLogs are in %s\n", id, s.Dir, s.path(logsName))
	}
	return err
}

// checkInputs refuses an input that lies in a shard, which fbb may discard.
func (s *Study) checkInputs() error {
	for _, input := range s.Inputs {
		path, err := filepath.Abs(input)
		if err != nil {
			return err
		}
		if strings.HasPrefix(resolveLinks(path), s.path(shardsName)+string(filepath.Separator)) {
			return fault.Inputf("%s is an input of this command, and writing to %s would destroy it; choose another --output-dir", input, s.Dir)
		}
	}
	return nil
}

func (p *Submission) writeFiles() error {
	s := p.study
	if s.Overwrite && p.recorded { // the record goes last, so a crash leaves no shard without one
		if err := errors.Join(os.RemoveAll(s.path(shardsName)), os.RemoveAll(s.path(logsName))); err != nil {
			return err
		}
	}
	data, err := json.MarshalIndent(record{recordVersion, s.Shards, s.Identity, s.cluster}, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(s.path(logsName), 0o777); err != nil {
		return err
	}
	return errors.Join(atomicfile.WriteFile(s.path(recordName), data), atomicfile.WriteFile(s.path(scriptName), []byte(s.script())))
}
