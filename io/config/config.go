// Package config reads scenario files and holds the benchmark's built-in ones.
package config

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"freightbid/engine"
	"freightbid/internal/fault"
)

// Built-in configurations.
const (
	Default = "v0.3" // the paper's benchmark
	Road    = "road" // the road model, with the scenario otr
)

// Config is a set of scenarios and the defaults for running them.
type Config struct {
	// Path is the file, or the name of a built-in configuration.
	Path string
	// SHA256 is the checksum of the file, or of a built-in configuration's values.
	SHA256 string

	BenchmarkVersion, ScenarioVersion, PolicySetVersion string

	FirstSeed uint64
	Scenarios []Scenario // in file order
	Presets   []Preset   // in file order

	// Policy names are not checked here, because a program may add its own.
	Policies           []string
	Cascade            string
	CascadeBands       []engine.Dollars // β
	RepresentativeBand engine.Dollars
}

// Scenario is the engine's scenario with what else a file says of it.
type Scenario struct {
	engine.Scenario
	Purpose string
	// Whether the file sets ρ and ω, if only to zero. The run table has the
	// column of each only then.
	HasPenalty, HasTerminalWeight bool
	WaveType                      string // a label that only the manifest repeats
}

// Preset is a named size of run.
type Preset struct {
	Name, Description string
	Scenarios         []string // keys
	SeedCount         int
	LabelLimit        int
	EvalLoadLimit     int // 0 for none
}

// Load returns the built-in configuration "v0.3", "v0.2" or "road", or reads a file.
// The empty name stands for [Default].
func Load(name string) (*Config, error) {
	if c := builtIn(name); c != nil {
		return c, nil
	}
	file, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Inputf("%s: no such file; expected a scenario file, or the built-in v0.3, v0.2 or road", name)
	} else if err != nil {
		return nil, fault.Inputf("%w", err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	if err != nil {
		return nil, fault.Inputf("%w", err)
	}
	return parse(name, data)
}

func parse(name string, data []byte) (*Config, error) {
	if len(data) > maxFileBytes {
		return nil, fault.Inputf("%s: is larger than the limit of %d MiB", name, maxFileBytes>>20)
	}
	root, err := parseJSON(name, data)
	if err != nil {
		return nil, err
	}
	c := readConfig(root)
	if root.doc.err != nil {
		return nil, root.doc.err
	}
	for _, s := range c.Scenarios {
		if (s.Road != nil) != c.OnRoad() {
			return nil, fault.Inputf("%s: the scenarios %q and %q are of different models, whose networks differ; give each model a file of its own", name, c.Scenarios[0].Key, s.Key)
		}
	}
	c.Path, c.SHA256 = name, fmt.Sprintf("%x", sha256.Sum256(data))
	return c, nil
}

// OnRoad reports whether the scenarios are of the road model. A file's are all of one model.
func (c *Config) OnRoad() bool { return len(c.Scenarios) > 0 && c.Scenarios[0].Road != nil }

// Scenario returns the scenario with a key, such as "tight", or a full name.
func (c *Config) Scenario(key string) (Scenario, error) {
	var keys []string
	for _, s := range c.Scenarios {
		if s.Key == key {
			return s, nil
		}
		keys = append(keys, s.Key)
	}
	for _, s := range c.Scenarios {
		if s.Name == key {
			return s, nil
		}
	}
	return Scenario{}, fault.Unknown("scenario", key, keys)
}

// Preset returns the named preset.
func (c *Config) Preset(name string) (Preset, error) {
	var names []string
	for _, p := range c.Presets {
		if p.Name == name {
			return p, nil
		}
		names = append(names, p.Name)
	}
	return Preset{}, fault.Unknown("preset", name, names)
}
