package results

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"freightbid/internal/numeric/paired"
	"freightbid/internal/numeric/stats"
	"freightbid/internal/tabular/printtable"
)

// SizePoint is one curve of a scaling study at one fleet size. The terminal and the
// page both word their findings from these, which are by rising size within a curve.
type SizePoint struct {
	Curve    string // a policy, with its variant if there are several
	Trucks   int
	Baseline string
	Profits  map[int64]float64 // by seed, without any warm-up and cool-down
}

func (p SizePoint) mean() float64 { return stats.Mean(slices.Sorted(maps.Values(p.Profits))) }

// tiesWith reports whether the 95% interval of the difference on paired seeds holds zero.
func (p SizePoint) tiesWith(best SizePoint) bool {
	var gaps []float64
	for _, seed := range slices.Sorted(maps.Keys(p.Profits)) {
		if theirs, ok := best.Profits[seed]; ok {
			gaps = append(gaps, theirs-p.Profits[seed])
		}
	}
	return len(gaps) > 1 && stats.Mean(gaps) <= paired.HalfWidth(gaps)
}

func curvesOf(points []SizePoint) (curves [][]SizePoint) {
	for _, p := range points {
		if i := slices.IndexFunc(curves, func(c []SizePoint) bool { return c[0].Curve == p.Curve }); i >= 0 {
			curves[i] = append(curves[i], p)
		} else {
			curves = append(curves, []SizePoint{p})
		}
	}
	return curves
}

func sizeRange(points []SizePoint) string {
	sizes := printtable.Counted(points[len(points)-1].Trucks, "truck")
	if len(points) > 1 {
		sizes = printtable.Count(points[0].Trucks) + " to " + sizes
	}
	return sizes
}

// Baselines says what retention is against, if it is against anything.
func Baselines(points []SizePoint) []string {
	var spans []string
	for rest := curvesOf(points)[0]; len(rest) > 0; {
		n := slices.IndexFunc(rest, func(p SizePoint) bool { return p.Baseline != rest[0].Baseline })
		if n < 0 {
			n = len(rest)
		}
		if rest[0].Baseline != "" {
			spans = append(spans, rest[0].Baseline+" with "+sizeRange(rest[:n]))
		}
		rest = rest[n:]
	}
	if spans == nil {
		return nil
	}
	return []string{"Retention is against " + strings.Join(spans, ", and ") + "."}
}

// BestSizes names each curve's most profitable fleet, and the range of those that tie with it.
func BestSizes(points []SizePoint) (sentences []string) {
	for _, curve := range curvesOf(points) {
		if len(curve) < 2 {
			continue
		}
		best := slices.MaxFunc(curve, func(a, b SizePoint) int { return cmp.Compare(a.mean(), b.mean()) })
		sentence := fmt.Sprintf("%s earns most with %s", best.Curve, printtable.Counted(best.Trucks, "truck"))
		switch best.Trucks {
		case curve[0].Trucks:
			sentence += ", the fewest tried"
		case curve[len(curve)-1].Trucks:
			sentence += ", the most tried"
		}
		switch ties := slices.DeleteFunc(curve, func(p SizePoint) bool { return !p.tiesWith(best) }); len(ties) {
		case 0:
			sentence += "; one seed cannot tell which sizes tie with it"
		case 1:
			sentence += "; on paired seeds no other size ties with it"
		default:
			sentence += "; on paired seeds, sizes from " + sizeRange(ties) + " tie with it"
		}
		sentences = append(sentences, sentence+".")
	}
	return sentences
}
