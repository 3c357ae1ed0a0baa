package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
)

// texts returns what an SVG file says, and fails unless it is XML that only draws.
func texts(t *testing.T, svg []byte) (said []string) {
	t.Helper()
	if bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Errorf("a coordinate is not finite:\n%s", svg)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return said
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "g", "path", "text"}, token.Name.Local) {
				t.Errorf("found the element %s", token.Name.Local)
			}
		case xml.CharData:
			said = append(said, strings.TrimSpace(string(token)))
		}
	}
}

func charts(name string, axis Axis, values ...float64) []Chart {
	series, rows := Series{Name: name}, []Row{}
	for _, x := range values {
		series.Points, rows = append(series.Points, Point{x, x, x / 2, name}), append(rows, Row{name, x, x / 2, 2 * x, name})
	}
	return []Chart{
		Lines{X: axis, Y: axis, Series: []Series{series}, Guide: series},
		Rows{X: axis, Rows: rows, Guide: name, GuideAt: 1},
		Rows{Rows: rows, Bars: true},
		Heat{Step: 1, Names: []string{name}, Counts: [][]int{{0, 3, 3, -1, 70}}, Most: len(values)},
	}
}

func TestNamesStayText(t *testing.T) {
	for _, c := range charts("<script>&\x00", Axis{}, 1, 2) {
		if said := texts(t, c.Draw("</title>").SVG()); !slices.Contains(said, `<script>&\x00`) || !slices.Contains(said, "</title>") {
			t.Errorf("%T says %q", c, said)
		}
	}
}

func TestAnyValuesCanBeDrawn(t *testing.T) {
	for _, values := range [][]float64{
		nil, {0}, {5}, {-5, -5}, {math.NaN(), math.Inf(1), math.Inf(-1)}, {0, 1e-320}, {1e-25, 1e25}, {-1e308, 1e308}, {1e6, 1e6 + 1e-9},
	} {
		for _, axis := range []Axis{{}, {Log: true}, {Whole: true, Zero: true}} {
			for _, c := range charts(strings.Repeat("long ", 99), axis, values...) {
				texts(t, c.Draw("").SVG())
			}
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, c := range map[string]Lines{
		"$900k $950k $1M $1.05M $1.1M": {X: Axis{Unit: Dollars}, Series: []Series{{Points: []Point{{X: 9e5}, {X: 11e5}}}}},
		"100 ns 1 µs 10 µs":            {X: Axis{Unit: Nanoseconds, Log: true}, Series: []Series{{Points: []Point{{X: 90}, {X: 2e4}}}}},
		"−10% 0% 10% 20% 30%":          {X: Axis{Unit: Share}, Series: []Series{{Points: []Point{{X: -0.1}, {X: 0.3}}}}},
	} {
		if got := strings.Join(strings.Fields(strings.Join(texts(t, c.Draw("").SVG()), " ")), " "); !strings.HasPrefix(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestShadesStartAtRoundCounts(t *testing.T) {
	for most, want := range map[int][]int{0: {1}, 55: {1, 2, 5, 10, 20, 50}, 1300: {1, 50, 100, 200, 500, 1000}} {
		if got := (Heat{Most: most}).levels(); !slices.Equal(got, want) {
			t.Errorf("up to %d: got %v, want %v", most, got, want)
		}
	}
}

func TestAGuideOfOnePointShows(t *testing.T) {
	svg := Lines{Guide: Series{Points: []Point{{X: 70, Y: 1}}}}.Draw("").SVG()
	if !regexp.MustCompile(`<path d="M[^"]*L[^>]*dasharray`).Match(svg) {
		t.Errorf("found no dashed line:\n%s", svg)
	}
}

func TestAnIntervalThatReachesZeroShowsOnALogAxis(t *testing.T) {
	for _, halfWidth := range []float64{2, 5, 10} {
		svg := Lines{Y: Axis{Log: true}, Series: []Series{{Points: []Point{{X: 1, Y: 5, HalfWidth: halfWidth}}}}}.Draw("").SVG()
		if bars := bytes.Count(svg, []byte("stroke-width:1.25")); bars != 1 {
			t.Errorf("5 ± %v has %d bars", halfWidth, bars)
		}
	}
}

func TestALineCrossesABoxOnlyIfItPassesThrough(t *testing.T) {
	box := around(vg.Point{X: 10, Y: 10}, 4, 2)
	for line, want := range map[[2]vg.Point]bool{
		{{X: 0, Y: 0}, {X: 20, Y: 20}}:  true,
		{{X: 10, Y: 0}, {X: 10, Y: 20}}: true,
		{{X: 0, Y: 0}, {X: 7, Y: 7}}:    false, // it stops short
		{{X: 0, Y: 14}, {X: 14, Y: 0}}:  false, // it touches a corner
		{{X: 0, Y: 9}, {X: 9, Y: 20}}:   false,
	} {
		if crosses(line, box) != want {
			t.Errorf("%v: want %v", line, want)
		}
	}
}
