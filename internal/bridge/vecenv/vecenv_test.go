package vecenv

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"math"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/bridge/observation"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
)

func testOptions(t testing.TB, episodes, limit int) Options {
	model := enginetest.Model(t, enginetest.Small(t), enginetest.Scenario("tight"), engine.Options{})
	return Options{Model: model, Episodes: episodes, Workers: 1, Instance: func(seed uint64) (engine.Instance, error) {
		return model.Instance(seed).WithLimit(limit), nil
	}}
}

func requests(commands ...int64) []byte {
	data, _ := binary.Append(nil, binary.LittleEndian, commands)
	return data
}

// serve returns the header and all the responses to some commands.
func serve(t *testing.T, options Options, commands ...int64) (header, []byte) {
	t.Helper()
	var out bytes.Buffer
	if err := Serve(bytes.NewReader(requests(commands...)), &out, options); err != nil {
		t.Fatal(err)
	}
	line, responses, _ := bytes.Cut(out.Bytes(), []byte("\n"))
	var h header
	if err := json.Unmarshal(line, &h); err != nil {
		t.Fatal(err)
	}
	return h, responses
}

func float(data []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(data)) }

func TestEpisodeEqualsPlay(t *testing.T) {
	const seed, limit = 7, 300
	options := testOptions(t, 1, limit)
	instance, _ := options.Instance(seed)
	var counts [][]byte // each market's trucks and idle trucks, counted afresh
	want, events := enginetest.Play(t, instance, engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
		var trucks, idle []float32
		for m := range engine.Market(s.Model().Network().Markets()) {
			trucks, idle = append(trucks, float32(s.Count(m))), append(idle, float32(s.FreeBy(m, s.Tender.Hour)))
		}
		data, _ := binary.Append(nil, binary.LittleEndian, append(trucks, idle...))
		counts = append(counts, data)
		return engine.Decision{Accept: s.Index()%3 > 0}, nil
	}))
	commands := []int64{seed}
	for i := range limit {
		commands = append(commands, []int64{commandReject, commandAccept, commandAccept}[i%3])
	}
	h, responses := serve(t, options, commands...)
	size, total := 18+4*len(h.Features), 0.0
	for i, event := range events {
		if seen := responses[i*size:][16+4*21 : size-2]; !bytes.Equal(seen, counts[i]) {
			t.Fatalf("tender %d: the markets' features are % x, want % x", i, seen, counts[i])
		}
		response := responses[(i+1)*size:][:size]
		total += float(response)
		if outcome, done := h.Outcomes[response[size-2]], response[size-1] == 1; outcome != event.Outcome.String() || done != (i == limit-1) {
			t.Fatalf("tender %d: outcome %s, done %v; want %v", i, outcome, done, event.Outcome)
		}
	}
	if profit := float(responses[limit*size+8:]); profit != float64(want.Profit) || math.Abs(total-profit) > 1e-6 {
		t.Errorf("profit %v and summed rewards %v, want %v", profit, total, want.Profit)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	options := testOptions(t, 3*episodesPerWorker+1, 0)
	var commands []int64
	for i := range options.Episodes {
		commands = append(commands, int64(i))
	}
	for i := range 10 * options.Episodes {
		commands = append(commands, commandAccept+int64(i%2))
	}
	_, one := serve(t, options, commands...)
	options.Workers = 3
	if _, three := serve(t, options, commands...); !bytes.Equal(one, three) {
		t.Error("three workers answer otherwise than one")
	}
}

type noTenders struct{}

func (noTenders) Next(*engine.Tender) bool { return false }

func TestEmptyStreamTakesOneStep(t *testing.T) {
	options := testOptions(t, 1, 0)
	instance := options.Model.Instance(1).WithTenders(func() engine.Tenders { return noTenders{} })
	options.Instance = func(uint64) (engine.Instance, error) { return instance, nil }
	want, _ := enginetest.Play(t, instance, nil)
	_, responses := serve(t, options, 1, commandAccept)
	first, second := responses[:len(responses)/2], responses[len(responses)/2:]
	if first[len(first)-1] != 0 || second[len(second)-1] != 1 || float(second) != float64(want.TerminalValue) {
		t.Errorf("responses % x and % x; want an end with reward %v in the second", first, second, want.TerminalValue)
	}
}

func TestBadRequests(t *testing.T) {
	for want, input := range map[string][]byte{
		"ended or not begun":             requests(commandAccept),
		"episode 0: it has ended":        requests(1, commandReject, commandReject),
		"the command is -3":              requests(-3),
		"the command is 281474976710656": requests(engine.MaxSeed + 1),
		"ended 3 bytes into a request":   []byte("go\n"),
	} {
		err := Serve(bytes.NewReader(input), new(bytes.Buffer), testOptions(t, 1, 1))
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want bad input with %q", err, want)
		}
	}
}

// BenchmarkStep has enough episodes to fall out of the processor's nearest caches.
func BenchmarkStep(b *testing.B) {
	for _, dispatch := range []engine.Dispatch{engine.RuleDispatch, engine.FreeDispatch} {
		b.Run(dispatch.String(), func(b *testing.B) { benchmarkStep(b, dispatch) })
	}
}

func benchmarkStep(b *testing.B, dispatch engine.Dispatch) {
	model := enginetest.Model(b, enginetest.Published(b), enginetest.Scenario("tight"), engine.Options{Dispatch: dispatch})
	options := Options{Model: model, Episodes: 1024, Candidates: observation.DefaultCandidates, Instance: func(seed uint64) (engine.Instance, error) {
		return model.Instance(seed), nil
	}}
	s := newServer(options, len(describe(options).Features))
	for i := 0; b.Loop(); i = (i + 1) % options.Episodes {
		command := int64(commandAccept)
		if s.episodes[i].episode == nil {
			command = int64(i)
		}
		if err := s.step(i, command); err != nil {
			b.Fatal(err)
		}
	}
}
