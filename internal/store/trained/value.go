package trained

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/formats"
	"freightbid/policy"
)

// ValueFileName is what "fbb train" calls a file of value nets.
const ValueFileName = "value_policy.json"

const valueFormat = "freightbid value policy"

type valueHeader struct {
	Format  string `json:"format"`
	Version int    `json:"format_version"`
}

type valueFile struct {
	valueHeader
	Policies []valueEntry `json:"policies"`
}

type valueEntry struct {
	subject
	Scale     float64 `json:"scale"` // that it was trained for
	NetSHA256 string  `json:"net_sha256"`
	Net       []byte  `json:"net"`
}

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// versionFor is the lowest version that can hold a net, so that as many releases as
// possible read it.
func versionFor(net *policy.ValueNet) int {
	switch {
	case net.OnRoad():
		return 3
	case net.Policy() == policy.ValuePolicy && net.HOS() == engine.BenchmarkHOS:
		return 1
	}
	return 2
}

// EncodeValues returns the file that holds each model's net.
func EncodeValues(models []*engine.Model, nets []*policy.ValueNet) ([]byte, error) {
	file := valueFile{valueHeader: valueHeader{valueFormat, 1}}
	for i, model := range models {
		file.Version = max(file.Version, versionFor(nets[i]))
		data, err := nets[i].MarshalBinary()
		if err != nil {
			return nil, err
		}
		file.Policies = append(file.Policies, valueEntry{subjectOf(model), model.Options().Scale, checksum(data), data})
	}
	data, err := json.MarshalIndent(file, "", "  ")
	return append(data, '\n'), err
}

// Values is a file of value nets.
type Values struct {
	SHA256 string // of the file
	Policy string // that its nets were trained for; see [policy.ValueNet.Policy]

	path     string
	subjects []subject
	nets     []*policy.ValueNet
}

// ReadValues reads a file of value nets, or the one that "fbb train" put in a folder.
func ReadValues(path string) (*Values, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, ValueFileName)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.Inputf("reading the value policy: %w", err)
	}
	// The header is read by itself, as a newer file may have another shape.
	var file valueFile
	switch err := json.Unmarshal(data, &file.valueHeader); {
	case err != nil:
		return nil, fault.Inputf("%s is damaged, or not a file that fbb train saved: %w", path, err)
	case file.Format != valueFormat || file.Version < 1:
		return nil, fault.Inputf("%s is not a saved value policy; expected the %s of fbb train", path, ValueFileName)
	}
	if err := formats.ValuePolicy.Check(path, file.Version); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, fault.Inputf("%s is damaged: %w", path, err)
	}
	v := &Values{SHA256: checksum(data), Policy: policy.ValuePolicy, path: path}
	for i, entry := range file.Policies {
		if checksum(entry.Net) != entry.NetSHA256 {
			return nil, fault.Inputf("%s is damaged: the net of %q does not have its checksum", path, entry.Scenario)
		}
		net := new(policy.ValueNet)
		if err := net.UnmarshalBinary(entry.Net); err != nil {
			return nil, fault.Inputf("%s is damaged: scenario %q: %w", path, entry.Scenario, err)
		}
		if versionFor(net) > file.Version {
			return nil, fault.Inputf("%s is damaged: format version %d cannot hold the net of %q, which is for %s with --hos %v", path, file.Version, entry.Scenario, net.Policy(), net.HOS())
		}
		if i > 0 && net.Policy() != v.Policy {
			return nil, fault.Inputf("%s is damaged: the net of %q is for %s, but those before it are for %s", path, entry.Scenario, net.Policy(), v.Policy)
		}
		v.Policy = net.Policy()
		v.subjects, v.nets = append(v.subjects, entry.subject), append(v.nets, net)
	}
	return v, nil
}

// For returns the net that was trained on a model's scenario and network. It suits
// [policy.Settings.ValueNet] or [policy.Settings.DispatchNet], as v.Policy says.
func (v *Values) For(model *engine.Model) (*policy.ValueNet, error) {
	i, err := match(v.path, v.subjects, model)
	if err != nil {
		return nil, err
	}
	return v.nets[i], nil
}
