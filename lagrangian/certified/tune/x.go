package main
import ("math"
"context"
"fmt"
"os"
"time"
"maps"
"strings"
"strconv"
"freightbid/soa"
"freightbid/lagrangian/certified/internal/onroad")
var pow = math.Pow
func extra(s *onroad.Solver, b float64, P map[string]float64) {
 base := maps.Clone(P)
 for _, arg := range strings.Fields(os.Getenv("PLAN")) {
  maps.Copy(P, base)
  maps.Copy(P, map[string]float64{"W":16,"S":4,"hp":0,"opts":30,"near":60,"fade":100,"minleft":0,"bonus":0,"trust":0,"soft":0})
  for _, kv := range strings.Split(os.Getenv("PB")+","+arg, ",") { k, v, _ := strings.Cut(kv, "="); P[k], _ = strconv.ParseFloat(v, 64) }
  t := time.Now()
  legs, _ := s.Plan(context.Background(), onroad.Rounds{Window: soa.Hours(P["W"]), Step: soa.Hours(P["S"]), Extra: P["hp"], Trust: P["trust"]})
  profit, e, l := 0.0, 0.0, 0.0
  for _, leg := range legs { profit += float64(s.Tenders[leg.Tender].Profit) - 1.55*float64(leg.EmptyMiles); e += float64(leg.EmptyMiles); l += float64(s.Tenders[leg.Tender].Distance) }
  fmt.Printf("   plan %-20s %.4f %.1f%% served %.3f empty %.3f miles %.0f %.1fs\n", arg, profit/1e6, 100*profit/b, float64(len(legs))/float64(len(s.Tenders)), e/(e+l), (e+l)/500, time.Since(t).Seconds())
 }
}
