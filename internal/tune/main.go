package main

import (
	"context"
	"fmt"
	"os"
	"runtime/pprof"
	"strconv"
	"strings"
	"sync"
	"time"

	"freightbid/engine"
	"freightbid/internal/road"
	"freightbid/io/config"
	"freightbid/soa"
)

var P = map[string]float64{}

func main() {
	if f := os.Getenv("PROF"); f != "" {
		w, _ := os.Create(f)
		pprof.StartCPUProfile(w)
		defer pprof.StopCPUProfile()
	}
	net, _ := engine.NewAreaNetwork("g", nil)
	base := map[string]float64{}
	for k, v := range road.K {
		base[k] = *v
	}
	for _, arg := range os.Args[2:] {
		P = map[string]float64{"trucks": 500, "seeds": 2, "days": 21, "effort": road.DefaultEffort}
		for k, v := range base {
			*road.K[k] = v
		}
		for _, kv := range strings.Split(os.Args[1]+","+arg, ",") {
			k, v, ok := strings.Cut(kv, "=")
			x, _ := strconv.ParseFloat(v, 64)
			if p := road.K[k]; p != nil {
				*p = x
			} else if ok {
				P[k] = x
			}
		}
		c, _ := config.Load("road")
		s := c.Scenarios[0].Scenario
		s.TruckDayCost, s.HorizonHours = 0, int(P["days"])*24
		s.Road.Effort = int(P["effort"])
		m, err := engine.NewModel(net, s, engine.Options{Scale: P["trucks"] / 500, Kernel: soa.Kernel(P["kernel"])})
		if err != nil {
			panic(err)
		}
		policy := makePolicy(m)
		var mu sync.Mutex
		var wg sync.WaitGroup
		var profit, served, empty, us, haul, mi float64
		for seed := range int(P["seeds"]) {
			wg.Go(func() {
				t := time.Now()
				r, err := m.Instance(uint64(seed+1)).Play(context.Background(), policy, nil)
				if err != nil {
					panic(err)
				}
				mu.Lock()
				profit += float64(r.Profit)
				served += r.Counted.ServiceRate()
				empty += r.Counted.EmptyShare()
				mi += r.Counted.MilesPerTruckWeek()
				haul += float64(r.LoadedMiles) / float64(r.Accepted)
				us += float64(time.Since(t).Microseconds()) / float64(r.Seen)
				mu.Unlock()
			})
			if seed%2 == 1 {
				wg.Wait()
			}
		}
		wg.Wait()
		n := P["seeds"]
		fmt.Printf("%-40s profit %.4fM served %.3f empty %.4f mi/wk %.0f haul %.0f  %.1f us\n", arg, profit/n/1e6, served/n, empty/n, mi/n, haul/n, us/n)
	}
}
