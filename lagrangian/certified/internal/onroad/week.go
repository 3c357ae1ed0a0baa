package onroad

import "freightbid/soa"

// Week is a grid of the hours on duty since a restart. A node has a value for each of its steps.
type Week struct {
	Step soa.Hours // a power of two
	// Nearest rounds work to the nearest step, and not down. That is the better guide to
	// prices on a coarse grid, but it proves nothing.
	Nearest bool
}

// steps is a [Week] for one problem.
type steps struct {
	size, bias soa.Ticks
	count      int
	// By tender: how many steps can haul it without a restart, and how many it adds.
	able, adds []int32
}

func (g *Graph) stepsOf(w Week) steps {
	const week = soa.Ticks(soa.WeekLimit * soa.TicksPerHour)
	s := steps{size: w.Step.Ticks(), count: 1}
	if w.Nearest {
		s.bias = s.size / 2
	}
	if !g.Rules.NoHOS {
		s.count = int((week+s.bias)/s.size) + 1
	}
	for j := range g.Tenders {
		t, able := &g.Tenders[j], soa.Ticks(s.count)
		if t.Linehaul > 0 && !g.Rules.NoHOS { // only driving is barred
			able = max(week+s.bias+s.size-(t.Loading+t.Linehaul).Ticks(), 0) / s.size
		}
		s.able, s.adds = append(s.able, int32(able)), append(s.adds, int32(s.of((t.Loading+t.Linehaul+t.Unloading).Ticks())))
	}
	return s
}

// of is the steps that some work takes, up to the last.
func (s *steps) of(work soa.Ticks) int { return min(int((work+s.bias)/s.size), s.count-1) }
