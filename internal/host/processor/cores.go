package processor

import (
	"fmt"
	"io/fs"
	"maps"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// Cores counts a machine's logical cores by kind, the fastest kind first.
type Cores []CoreKind

// CoreKind is the cores of one design.
type CoreKind struct {
	Name  string `json:"kind"`
	Count int    `json:"logical_cores"`
}

// The usual names of kinds. The last also stands for a system that does not say.
const performance, efficiency, uniform = "performance", "efficiency", "uniform"

// SystemCores returns this machine's cores.
var SystemCores = sync.OnceValue(func() Cores {
	if cores := systemCores(); len(cores) > 1 {
		return cores
	}
	return Cores{{uniform, runtime.NumCPU()}}
})

// Fast returns how many of some threads can run without an efficiency core, on
// which a decision takes far longer.
func (c Cores) Fast(threads int) int {
	fast, mixed := 0, false
	for _, kind := range c {
		if kind.Name == efficiency {
			mixed = true
		} else {
			fast += kind.Count
		}
	}
	if mixed && fast > 0 {
		return min(threads, fast)
	}
	return threads
}

// String words the cores, as in "4 performance and 6 efficiency".
func (c Cores) String() string {
	var kinds []string
	for _, kind := range c {
		kinds = append(kinds, fmt.Sprintf("%d %s", kind.Count, kind.Name))
	}
	return strings.Join(kinds, " and ")
}

// appleCores reads the performance levels of macOS 12 and later.
func appleCores(text func(string) (string, error), number func(string) (uint32, error)) (cores Cores) {
	levels, _ := number("hw.nperflevels") // none on an error
	for level := range levels {
		prefix := fmt.Sprintf("hw.perflevel%d.", level)
		count, err := number(prefix + "logicalcpu")
		if err != nil {
			return nil
		}
		name, err := text(prefix + "name")
		if err != nil { // macOS 12 has no names
			if name = efficiency; level == 0 {
				name = performance
			}
		}
		cores = append(cores, CoreKind{strings.ToLower(name), int(count)})
	}
	return cores
}

// linuxCores reads /sys/devices. Intel's hybrid processors list their two kinds
// there. Arm's give each core a capacity, of which the largest is 1024.
func linuxCores(devices fs.FS) Cores {
	read := func(path string) string {
		data, _ := fs.ReadFile(devices, path) // empty on an error
		return strings.TrimSpace(string(data))
	}
	if big, small := countList(read("cpu_core/cpus")), countList(read("cpu_atom/cpus")); big > 0 && small > 0 {
		return Cores{{performance, big}, {efficiency, small}}
	}
	const leastOfAFastCore = 1024 * 2 / 3
	paths, _ := fs.Glob(devices, "system/cpu/cpu*/cpu_capacity") // the pattern is valid
	byClass := map[int]int{}
	for _, path := range paths {
		if capacity, err := strconv.Atoi(read(path)); err == nil {
			byClass[min(capacity/leastOfAFastCore, 1)]++
		}
	}
	return fromClasses(byClass)
}

// countList counts the members of a list such as "0-7,16".
func countList(list string) (n int) {
	for part := range strings.SplitSeq(list, ",") {
		var from, to int
		switch found, _ := fmt.Sscanf(part, "%d-%d", &from, &to); found {
		case 1:
			n++
		case 2:
			n += to - from + 1
		}
	}
	return n
}

// windowsCores reads a run of SYSTEM_CPU_SET_INFORMATION, one for each logical core.
func windowsCores(sets []byte) Cores {
	const typeAt, efficiencyClassAt, cpuSet = 4, 18, 0
	byClass := map[int]int{}
	for len(sets) > efficiencyClassAt {
		size := int(sets[0]) | int(sets[1])<<8
		if size <= efficiencyClassAt || size > len(sets) {
			return nil
		}
		if sets[typeAt] == cpuSet {
			byClass[int(sets[efficiencyClassAt])]++
		}
		sets = sets[size:]
	}
	return fromClasses(byClass)
}

// fromClasses calls the highest class's cores performance cores, and all others efficiency cores.
func fromClasses(counts map[int]int) Cores {
	if len(counts) < 2 {
		return nil
	}
	top, all := slices.Max(slices.Collect(maps.Keys(counts))), 0
	for _, n := range counts {
		all += n
	}
	return Cores{{performance, counts[top]}, {efficiency, all - counts[top]}}
}
