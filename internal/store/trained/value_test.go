package trained

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/testing/enginetest"
	"freightbid/policy"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func tinyScenario() engine.Scenario {
	s := enginetest.Scenario("tight")
	s.HorizonHours, s.FleetSize, s.LoadsPerHour = 12, 8, 6
	return s
}

func tinyModel(t *testing.T) *engine.Model {
	return enginetest.Model(t, enginetest.Small(t), tinyScenario(), engine.Options{})
}

// misfits are models that tinyModel's training must refuse, by what the refusal says.
func misfits(t *testing.T) map[string]*engine.Model {
	network, scenario := enginetest.Small(t), tinyScenario()
	dearer, wavier := network.Lanes(), tinyScenario()
	dearer[0].RateMidpoint++
	wavier.Waves.Segments[0].OriginPrice = map[string]float64{"A": 2}
	model := func(n *engine.Network, s engine.Scenario, a engine.Ablations) *engine.Model {
		return enginetest.Model(t, n, s, engine.Options{Ablations: a})
	}
	var none engine.Ablations
	return map[string]*engine.Model{
		`this run has "freightbidbench_mild_capacity"`:                 model(network, enginetest.Scenario("mild"), none),
		`"freightbidbench_tight_capacity" with other settings`:         model(network, wavier, none),
		`network "small", but this run's network, "dearer", has other`: model(must(engine.NewNetwork("dearer", dearer, nil)), scenario, none),
		`"level", has another imbalance table`:                         model(must(engine.NewNetwork("level", network.Lanes(), nil)), scenario, none),
		`with --hos benchmark, but this run has --hos fmcsa`:           enginetest.Model(t, network, scenario, engine.Options{HOS: engine.FMCSA}),
		`this run has ["--disable-hos"]`:                               model(network, scenario, engine.Ablations{NoHOS: true}),
	}
}

func wantRefusal(t *testing.T, err error, path, message string) {
	t.Helper()
	if !fault.IsInput(err) || !strings.Contains(err.Error(), message) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, want bad input that names %s and says %s", err, path, message)
	}
}

func play(t *testing.T, model *engine.Model, settings policy.Settings) (engine.Result, []engine.Event) {
	spec := must(policy.Find(policy.Builtin(), policy.ValuePolicy))
	player := must(spec.New(t.Context(), must(policy.NewTrainer(model, settings)).Setup(0), policy.Variant{}))
	return enginetest.Play(t, model.Instance(1), player)
}

func write(t *testing.T, path string, data []byte) string {
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestASavedNetPlaysAsItDid(t *testing.T) {
	model, settings, dir := tinyModel(t), policy.Settings{TrainingEpisodes: 50}, t.TempDir()
	net := must(must(policy.NewTrainer(model, settings)).ValueNet(t.Context()))
	write(t, filepath.Join(dir, ValueFileName), must(EncodeValues([]*engine.Model{model}, []*policy.ValueNet{net})))
	_, want := play(t, model, settings)
	if _, got := play(t, model, policy.Settings{ValueNet: must(ReadValues(dir)).For}); !slices.Equal(got, want) {
		t.Error("the loaded net decides otherwise")
	}
}

// stored holds a net for tinyModel from 300 episodes. It must never be made again:
// it stands for the files that users have.
const stored = "testdata/value_policy_v1.json"

func TestVersion1StillPlays(t *testing.T) {
	settings := policy.Settings{ValueNet: must(ReadValues(stored)).For}
	reference := enginetest.Model(t, enginetest.Small(t), tinyScenario(), engine.Options{Mode: engine.Reference})
	result, events := play(t, reference, settings)
	var scores engine.Dollars
	for _, e := range events {
		scores += e.Decision.Score
	}
	if result.Accepted != 21 || int(scores) != -184444 {
		t.Errorf("%d loads and scores that sum to %.2f: the file no longer means what it did", result.Accepted, scores)
	}
	scaled := enginetest.Model(t, enginetest.Small(t), tinyScenario(), engine.Options{Scale: 10})
	if large, _ := play(t, scaled, settings); large.Accepted < 5*result.Accepted {
		t.Errorf("%d loads at scale 10, and %d at scale 1", large.Accepted, result.Accepted)
	}
}

func TestANetRefusesOtherModels(t *testing.T) {
	values := must(ReadValues(stored))
	for message, model := range misfits(t) {
		_, err := policy.NewTrainer(model, policy.Settings{ValueNet: values.For})
		wantRefusal(t, err, stored, message)
	}
}

func legalModel(t *testing.T) *engine.Model {
	return enginetest.Model(t, enginetest.Small(t), tinyScenario(), engine.Options{HOS: engine.FMCSA})
}

func encodeLegal(t *testing.T) []byte {
	model := legalModel(t)
	net := must(must(policy.NewTrainer(model, policy.Settings{TrainingEpisodes: 50})).ValueNet(t.Context()))
	return must(EncodeValues([]*engine.Model{model}, []*policy.ValueNet{net}))
}

func TestANetForTheLegalHoursServesOnlyThem(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), ValueFileName), encodeLegal(t))
	loaded := policy.Settings{ValueNet: must(ReadValues(path)).For}
	_, want := play(t, legalModel(t), policy.Settings{TrainingEpisodes: 50})
	if _, got := play(t, legalModel(t), loaded); !slices.Equal(got, want) {
		t.Error("the loaded net decides otherwise")
	}
	_, err := policy.NewTrainer(tinyModel(t), loaded)
	wantRefusal(t, err, path, "with --hos fmcsa, but this run has --hos benchmark")
}

func TestBadValueFilesAreRefused(t *testing.T) {
	good, path := must(os.ReadFile(stored)), filepath.Join(t.TempDir(), "policy.json")
	_, err := ReadValues(path)
	wantRefusal(t, err, path, "reading the value policy")
	for message, data := range map[string][]byte{
		"format version 4":           []byte(`{"format": "freightbid value policy", "format_version": 4, "policies": 7}`),
		"version 1 cannot hold":      bytes.Replace(encodeLegal(t), []byte(`"format_version": 2`), []byte(`"format_version": 1`), 1),
		"not a saved value policy":   []byte(`{"format_version": 1}`),
		"is damaged, or not":         good[:len(good)/2],
		"does not have its checksum": bytes.Replace(good, []byte(`"net": "`), []byte(`"net": "AAAA`), 1),
		"not of the size":            []byte(`{"format": "freightbid value policy", "format_version": 1, "policies": [{"net_sha256": "` + checksum(nil) + `"}]}`),
	} {
		_, err := ReadValues(write(t, path, data))
		wantRefusal(t, err, path, message)
	}
}
