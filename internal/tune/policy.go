package main

import (
	"fmt"
	"math"

	"freightbid/engine"
	"freightbid/internal/road"
)

func get(k string, v float64) float64 {
	if x, ok := P[k]; ok {
		return x
	}
	return v
}

type pol struct {
	engine.PolicyFunc
	v *road.Values
}

func (p pol) PlanValues() *road.Values { return p.v }

var cache = map[string][]float64{}

func miles(a, b engine.Place) float64 {
	return 1.18 * 69.1 * math.Hypot(a.Latitude-b.Latitude, (a.Longitude-b.Longitude)*math.Cos((a.Latitude+b.Latitude)*math.Pi/360))
}

func fluid(m *engine.Model, mu, k float64) []float64 {
	T, deg, A, TE := get("T", 100), get("deg", 1.5), get("A", 1), get("TE", 100)
	key := fmt.Sprint(mu, k, T, deg, A, TE)
	if cache[key] != nil {
		return cache[key]
	}
	o := m.Options()
	o.Scale = 2
	s := m.Scenario()
	s.HorizonHours = 840
	mm, _ := engine.NewModel(m.Network(), s, o)
	ts := mm.Practice(0).AllTenders()
	n := m.Network()
	zoneOf := make([]int, n.Markets())
	ids := map[[2]int]int{}
	var at []engine.Place
	var w []float64
	cnt := make([]float64, n.Markets())
	tot := 0.0
	for _, t := range ts {
		cnt[t.Origin]++
		cnt[t.Destination]++
		tot += float64(t.Distance)
	}
	if len(cache) == 0 {
		fmt.Println("mean haul", tot/float64(len(ts)))
	}
	for i := range zoneOf {
		p, _ := n.Place(engine.Market(i))
		c := [2]int{int(p.Latitude / deg), int(p.Longitude / deg / 1.3)}
		if _, ok := ids[c]; !ok {
			ids[c] = len(at)
			at, w = append(at, engine.Place{}), append(w, 0)
		}
		z := ids[c]
		zoneOf[i] = z
		x := cnt[i] + 0.1
		at[z].Latitude += p.Latitude * x
		at[z].Longitude += p.Longitude * x
		w[z] += x
	}
	for z := range at {
		at[z].Latitude /= w[z]
		at[z].Longitude /= w[z]
	}
	type arc struct {
		a, b int
		c, w float64
	}
	var arcs []arc
	for a := range at {
		for b := range at {
			if d := miles(at[a], at[b]); a != b && d < 400 {
				arcs = append(arcs, arc{a, b, d * (1.55 + mu/50), A * math.Sqrt(w[a]*w[b]) / 2})
			}
		}
	}
	V := make([]float64, len(at))
	for range 300 {
		g, h := make([]float64, len(at)), make([]float64, len(at))
		add := func(a, b int, x, hh float64) { g[b] += x; g[a] -= x; h[a] += hh; h[b] += hh }
		for i := range ts {
			t := &ts[i]
			a, b := zoneOf[t.Origin], zoneOf[t.Destination]
			x := 1 / (1 + math.Exp(-(float64(t.Margin())-mu*float64(t.Linehaul+3)-k+V[b]-V[a])/T))
			add(a, b, x, (x*(1-x)+0.02)/T)
		}
		for _, e := range arcs {
			x := e.w * math.Exp(min((V[e.b]-V[e.a]-e.c)/TE, 3))
			add(e.a, e.b, x, x/TE)
		}
		for z := range V {
			V[z] -= max(-T, min(T, 0.8*g[z]/(h[z]+1e-3)))
		}
	}
	out := make([]float64, n.Markets())
	mean, sq, sw := 0.0, 0.0, 0.0
	for i := range out {
		p, _ := n.Place(engine.Market(i))
		s, sw2 := 0.0, 0.0
		for z := range at {
			d := miles(p, at[z]) / 60
			x := w[z] / math.Pow(1+d*d, 3)
			s, sw2 = s+x*V[z], sw2+x
		}
		out[i] = s / sw2
		mean, sq, sw = mean+cnt[i]*out[i], sq+cnt[i]*out[i]*out[i], sw+cnt[i]
	}
	mean /= sw
	for i := range out {
		out[i] -= mean
	}
	if len(cache) == 0 {
		fmt.Println("sd", math.Sqrt(sq/sw-mean*mean))
	}
	cache[key] = out
	return out
}

func makePolicy(m *engine.Model) engine.Policy {
	n := m.Network()
	v := &road.Values{Place: make([]float64, n.Markets()), Hour: get("ph", 0), Duty: get("pd", 0)}
	if get("value", 0) == 0 {
		if v.Hour == 0 && v.Duty == 0 {
			v = nil
		}
		return pol{func(s *engine.State) (engine.Decision, error) {
			return engine.Decision{Accept: s.Feasible() && s.Profit() >= 0}, nil
		}, v}
	}
	mu, k, alpha, beta := get("mu", 15), get("k", 0), get("alpha", 0.5), get("beta", 1)
	V := fluid(m, get("fmu", 15), 90)
	dens := make([]float64, n.Markets())
	for i := range dens {
		p, _ := n.Place(engine.Market(i))
		for j := range dens {
			q, _ := n.Place(engine.Market(j))
			d := miles(p, q) / 100
			dens[i] += 1 / (1 + d*d*d*d)
		}
		dens[i] = -get("dens", 0) * (1/math.Sqrt(dens[i]) - 0.3)
	}
	for i := range V {
		v.Place[i] = get("pp", 0) * (V[i] + dens[i]*get("pdens", 0)) / 1.55
	}
	H := float64(m.Scenario().HorizonHours)
	fadeH, lead0, leadH, endoff, dO, dD := get("fade", 48), get("lead0", 1), get("leadH", 72), get("endoff", 6), get("dO", 0), get("dD", 1)
	startH := get("startH", 0)
	return pol{func(s *engine.State) (engine.Decision, error) {
		t := &s.Tender
		from, to := float64(t.PickupEarliest), float64(t.DeliveryEarliest)+1.5
		fade := func(h float64) float64 { return max(0, min(1, (H-endoff-h)/fadeH)) }
		duty := float64(t.Linehaul + 3)
		share := max(0, min(1, (H-endoff-from)/(to+12-from)))
		lead := lead0 + (1-lead0)*min(1, float64(t.PickupEarliest-t.Hour)/leadH)
		if from < startH {
			lead *= from / startH
		}
		if !s.Feasible() {
			return engine.Decision{}, nil
		}
		score := float64(t.Margin()) - 1.55*(alpha*float64(s.AddedEmptyMiles())+(1-alpha)*58) - (mu*duty+k)*share*lead +
			(beta*V[t.Destination]+dD*dens[t.Destination])*fade(to) - (beta*V[t.Origin]+dO*dens[t.Origin])*fade(from)
		return engine.Decision{Accept: score >= 0}, nil
	}, v}
}
