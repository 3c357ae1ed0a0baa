package onroad

// negligible is a number of trucks too small to follow.
const negligible = 1e-4

// forward sends the trucks along the choices of the last backward pass. The gradient is,
// for each tender, one less the trucks that take it.
func (s *Solver) forward(gradient []float64) {
	clear(s.flow)
	for j := range gradient {
		gradient[j] = 1
	}
	count := s.steps.count
	for k, start := range s.starts {
		s.flow[int(start)*count+s.steps.of(s.Trucks[k].Week.Ticks())]++
	}
	for i, n := range s.nodes {
		for step, trucks := range s.flow[i*count:][:count] {
			switch {
			case trucks < negligible:
			case n&atPickup != 0:
				s.leavePickup(int32(i), step, float64(trucks), gradient)
			default:
				s.leaveStand(int32(i), step, float64(trucks))
			}
		}
	}
}

// weigh adds an option to those of a node and step. Each takes a share of the trucks that
// no later one has taken. at is its place among the values, or nowhere.
func (s *Solver) weigh(best money, at int, gain money) money {
	if at == nowhere {
		s.shares = append(s.shares, 0)
		return best
	}
	s.shares = append(s.shares, s.soft.share(best, s.value[at]+gain))
	return s.soft.max(best, s.value[at]+gain)
}

func (s *Solver) leavePickup(node int32, step int, trucks float64, gradient []float64) {
	count, arcs := s.steps.count, s.arcs[s.first[node]:s.first[node+1]]
	after := func(a arc) int {
		switch {
		case a.restarts:
			return int(a.to) * count
		case step >= int(s.steps.able[a.tender]):
			return nowhere
		}
		return int(a.to)*count + min(step+int(s.steps.adds[a.tender]), count-1)
	}
	best, next := money(unreachable), s.next[node]
	if next != nowhere {
		best = s.values(next)[step]
	}
	s.shares = s.shares[:0]
	for _, a := range arcs {
		best = s.weigh(best, after(a), s.gain[a.tender])
	}
	for i := len(arcs) - 1; i >= 0; i-- {
		if taking := float64(trucks * s.shares[i]); taking > 0 {
			trucks -= taking
			s.flow[after(arcs[i])] += float32(taking)
			gradient[arcs[i].tender] -= taking
		}
	}
	if next != nowhere {
		s.flow[int(next)*count+step] += float32(trucks)
	}
}

func (s *Solver) leaveStand(node int32, step int, trucks float64) {
	count, moves := s.steps.count, s.movesOf(node)
	after := func(m move) int {
		switch {
		case m.adds == afterRestart:
			return int(m.to) * count
		case step+int(m.adds) >= count:
			return nowhere
		}
		return int(m.to)*count + step + int(m.adds)
	}
	best := money(0)
	s.shares = s.shares[:0]
	for _, m := range moves {
		best = s.weigh(best, after(m), -m.cost)
	}
	for i := len(moves) - 1; i >= 0; i-- {
		if taking := float64(trucks * s.shares[i]); taking > 0 {
			trucks -= taking
			s.flow[after(moves[i])] += float32(taking)
		}
	}
}
