package processor

import (
	"errors"
	"fmt"
	"runtime"
	"testing"
	"testing/fstest"
)

func lookUp[T any](values map[string]T) func(string) (T, error) {
	return func(key string) (T, error) {
		value, ok := values[key]
		if !ok {
			return value, errors.New("no such key")
		}
		return value, nil
	}
}

func TestKindsOfCore(t *testing.T) {
	levels := lookUp(map[string]uint32{"hw.nperflevels": 2, "hw.perflevel0.logicalcpu": 4, "hw.perflevel1.logicalcpu": 6})
	named := func(first, second string) func(string) (string, error) {
		return lookUp(map[string]string{"hw.perflevel0.name": first, "hw.perflevel1.name": second})
	}
	capacities := func(each ...int) Cores {
		devices := fstest.MapFS{}
		for i, capacity := range each {
			devices[fmt.Sprintf("system/cpu/cpu%d/cpu_capacity", i)] = &fstest.MapFile{Data: fmt.Appendln(nil, capacity)}
		}
		return linuxCores(devices)
	}
	cpuSets := func(classes ...byte) (sets []byte) {
		for _, class := range classes {
			set := [32]byte{0: 32, 18: class}
			sets = append(sets, set[:]...)
		}
		return sets
	}
	for name, c := range map[string]struct {
		cores Cores
		want  string
		fast  int // of 64 threads
	}{
		"macOS":          {appleCores(named("Performance", "Efficiency"), levels), "4 performance and 6 efficiency", 4},
		"macOS 12":       {appleCores(lookUp[string](nil), levels), "4 performance and 6 efficiency", 4},
		"two fast kinds": {appleCores(named("Super", "Performance"), levels), "4 super and 6 performance", 64},
		"an Intel Mac":   {appleCores(lookUp[string](nil), lookUp[uint32](nil)), "", 64},
		"Intel hybrid": {
			linuxCores(fstest.MapFS{"cpu_core/cpus": {Data: []byte("0-11\n")}, "cpu_atom/cpus": {Data: []byte("12-18,20\n")}}),
			"12 performance and 8 efficiency", 12,
		},
		"big.LITTLE":     {capacities(420, 420, 420, 980, 1024), "2 performance and 3 efficiency", 2},
		"an Arm server":  {capacities(1024, 1024), "", 64},
		"Windows hybrid": {windowsCores(cpuSets(1, 1, 0, 0, 0)), "2 performance and 3 efficiency", 2},
		"Windows":        {windowsCores(cpuSets(0, 0)), "", 64},
		"cut short":      {windowsCores(cpuSets(1, 0)[:60]), "", 64},
	} {
		if c.cores.String() != c.want || c.cores.Fast(64) != c.fast || c.cores.Fast(1) != 1 {
			t.Errorf("%s: got %q, of which %d are fast", name, c.cores, c.cores.Fast(64))
		}
	}
	if cores := SystemCores(); len(cores) == 1 && cores[0].Count != runtime.NumCPU() {
		t.Errorf("this machine has %v", cores)
	}
}
