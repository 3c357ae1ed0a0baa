package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"freightbid/engine"
	"freightbid/io/config"
	"freightbid/lagrangian/certified/internal/onroad"
	"freightbid/lagrangian/certified/internal/relax"
)

func main() {
	net, _ := engine.NewAreaNetwork("g", nil)
	base := map[string]float64{"trucks": 500, "days": 21, "L": 4, "F": 1, "q0": 4, "q1": 1, "r1": 6, "qb": 1, "C": 3, "w0": 0.3, "w1": 0.01, "rounds": 20, "passes": 15, "rate": 25, "seed": 1}
	for k, v := range onroad.K {
		base[k] = v
	}
	for _, arg := range os.Args[2:] {
		P := onroad.K
		clear(P)
		for k, v := range base {
			P[k] = v
		}
		for _, kv := range strings.Split(os.Args[1]+","+arg, ",") {
			k, v, _ := strings.Cut(kv, "=")
			P[k], _ = strconv.ParseFloat(v, 64)
		}
		c, _ := config.Load("road")
		s := c.Scenarios[0].Scenario
		s.TruckDayCost, s.HorizonHours = 0, int(P["days"])*24
		m, _ := engine.NewModel(net, s, engine.Options{Scale: P["trucks"] / 500, Ablations: engine.Ablations{NoHOS: P["nohos"] > 0}})
		t := time.Now()
		p, _ := onroad.NewProblem(relax.NewProblem(m.Instance(uint64(P["seed"]))), m)
		g, err := onroad.Build(p, onroad.Grid{Loading: engine.Hours(P["L"]), Free: engine.Hours(P["F"])})
		if err != nil {
			panic(err)
		}
		sv := onroad.NewSolver(g, P["rate"])
		w, b := P["w0"]*p.TypicalProfit(), 0.0
		n := int(P["rounds"])
		for r := range n {
			wk := onroad.Week{Step: engine.Hours(P["q0"]), Nearest: true}
			if float64(n-r) <= P["r1"] { wk = onroad.Week{Step: engine.Hours(P["q1"]), Nearest: P["n1"] > 0} }
			sv.Improve(context.Background(), wk, w, int(P["passes"]))
			if P["v"] > 0 || r == n-1 {
				b = sv.Bound(onroad.Week{Step: engine.Hours(P["qb"])})
				a1, a2, a3 := sv.Size()
				fmt.Printf("%-24s w %.1f soft %.4f bound %.4f mu %.2f nodes %d arcs %d moves %d %.1fs\n", arg, w, P["soft"]/1e6, b/1e6, 0.0, a1, a2, a3, time.Since(t).Seconds())
			}
			w *= pow(P["w1"]/P["w0"], 1/float64(n-1))
		}
		extra(sv, b, P)
	}
}
