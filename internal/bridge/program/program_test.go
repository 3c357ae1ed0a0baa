//go:build unix

package program

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/policy"
)

// acceptAll is a well-behaved program.
const acceptAll = `while read -r line; do case $line in *'"type":"tender"'*) echo '{"accept":true}';; esac; done`

func testInstance(t *testing.T) engine.Instance {
	return enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("scarce"), engine.Options{}).Instance(5)
}

// play runs a shell script as a policy. The script first starts a grandchild that
// holds its pipes, and neither may be left afterwards.
func play(ctx context.Context, t *testing.T, instance engine.Instance, script string, timeout time.Duration, stderr io.Writer) (engine.Result, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "policy.sh")
	if err := os.WriteFile(path, []byte("sleep 60 >&2 & echo $$ $! >\"$0.pids\"\n"+script), 0o600); err != nil {
		t.Fatal(err)
	}
	command, err := Parse("mine=sh '" + path + "'")
	if err != nil {
		t.Fatal(err)
	}
	p, err := command.Spec(timeout, DefaultCandidates, stderr).New(ctx, nil, policy.Variant{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := instance.Play(ctx, p, nil)
	if err := p.(io.Closer).Close(); err != nil {
		t.Error(err)
	}
	pids, _ := os.ReadFile(path + ".pids")
	for pid := range strings.FieldsSeq(string(pids)) {
		for deadline := time.Now().Add(5 * time.Second); running(pid); time.Sleep(5 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("process %s was left behind", pid)
			}
		}
	}
	return result, err
}

func running(pid string) bool {
	state, _ := exec.Command("ps", "-o", "stat=", "-p", pid).Output()
	return len(state) > 0 && !bytes.Contains(state, []byte("Z"))
}

func TestConversation(t *testing.T) {
	const limit = 150
	instance, transcript := testInstance(t).WithLimit(limit), filepath.Join(t.TempDir(), "transcript")
	want, events := enginetest.Play(t, instance, engine.PolicyFunc(func(*engine.State) (engine.Decision, error) {
		return engine.Decision{Accept: true}, nil
	}))
	var stderr bytes.Buffer
	got, err := play(t.Context(), t, instance, "echo thinking >&2; tee '"+transcript+"' | "+acceptAll, 0, &stderr)
	if err != nil || got.Profit != want.Profit || stderr.String() != "thinking\n" {
		t.Fatalf("profit %v, stderr %q, error %v; want %v", got.Profit, &stderr, err, want.Profit)
	}

	data, _ := os.ReadFile(transcript)
	lines := json.NewDecoder(bytes.NewReader(data))
	var start startMessage
	if err := lines.Decode(&start); err != nil || start.Protocol != 1 || len(start.Fleet) != 55 || len(start.MarketValues) != 3 || start.Seed == 5 {
		t.Errorf("start is %+v, %v", start, err)
	}
	var message endMessage // a tender's type and previous read the same way
	for i := range limit + 1 {
		if err := lines.Decode(&message); err != nil {
			t.Fatal(err)
		}
		if i == 0 {
			if message.Previous != nil {
				t.Errorf("the first tender follows %+v", message.Previous)
			}
			continue
		}
		p, event := message.Previous, events[i-1]
		if p.Outcome != event.Outcome.String() || p.Reward != event.Reward || (p.Truck != nil) != (p.Outcome == "accept") ||
			p.Truck != nil && p.Truck.Free != event.Truck.Free {
			t.Fatalf("message %d follows %+v, want %+v", i, p, event)
		}
	}
	if message.Type != "end" || message.Totals.Profit != want.Profit || lines.More() {
		t.Errorf("the last message is %+v, want an end with profit %v", message, want.Profit)
	}
}

func TestMisbehaviour(t *testing.T) {
	const short, long = 300 * time.Millisecond, time.Minute
	for name, c := range map[string]struct {
		script  string
		timeout time.Duration
		want    string
	}{
		"crashes":             {"echo boom >&2; exit 3", long, "exit status 3\nits last stderr:\n  | boom"},
		"is killed":           {"kill -9 $$", long, "signal: killed"},
		"leaves":              {"exit 0", 0, "ended without answering: exit status 0"},
		"hangs":               {"trap '' TERM INT; sleep 60", short, "no answer within 300ms"},
		"closes stdout":       {"exec >&-; sleep 60", long, "closed its stdout"},
		"forgets the newline": {`printf '{"accept":true}'; sleep 60`, short, "no answer within"},
		"answers nonsense":    {"echo maybe; sleep 60", long, "answered `maybe`; expected"},
		"answers a number":    {`echo '{"accept":1}'; sleep 60`, long, "answered `{\"accept\":1}`"},
		"answers null":        {`echo '{"accept":null}'; sleep 60`, long, "answered `{\"accept\":null}`"},
		"answers escapes":     {`printf '\033[2J\n'; sleep 60`, long, `answered "\x1b[2J"`},
		"answers everything":  {`while read -r line; do echo '{"accept":true}'; done`, long, "only tenders are answered"},
		"floods answers":      {`yes '{"accept":true}'`, long, "only tenders are answered"},
		"floods one line":     {"cat /dev/zero", long, "without ending the line"},
		"floods stderr":       {"yes >&2", short, "no answer within"},
		"fails at the end":    {acceptAll + "; exit 4", long, "after its last answer: exit status 4"},
		"never exits":         {acceptAll + "; sleep 60", 5 * short, "did not exit within"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var stderr bytes.Buffer
			_, err := play(t.Context(), t, testInstance(t).WithLimit(20), c.script, c.timeout, &stderr)
			if err == nil || !strings.Contains(err.Error(), c.want) || !strings.Contains(err.Error(), "`sh`") || strings.Contains(err.Error(), "policy.sh") {
				t.Fatalf("error %v, want the program without its arguments, and %q", err, c.want)
			}
			if len(err.Error()) > 4000 || stderr.Len() > 70_000 {
				t.Errorf("%d bytes of error and %d of stderr", len(err.Error()), stderr.Len())
			}
		})
	}
}

func TestNeverReadsAMessageLargerThanThePipe(t *testing.T) {
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{Scale: 100})
	_, err := play(t.Context(), t, model.Instance(1), "sleep 60", 100*time.Millisecond, io.Discard)
	if err == nil || !strings.Contains(err.Error(), "no answer within") {
		t.Errorf("error %v, want a timeout", err)
	}
}

func TestInterruptIsNotTheProgramsFault(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer time.AfterFunc(100*time.Millisecond, cancel).Stop()
	if _, err := play(ctx, t, testInstance(t), "sleep 60", 0, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want a cancellation", err)
	}
}
