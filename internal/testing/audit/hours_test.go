package audit

import (
	"go/build"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// parseLog reads words such as d8, w1 and o10: hours of driving, of other work and off
// duty. A + or - after one adds or takes a second.
func parseLog(text string) (log []Entry) {
	now := 0.0
	for word := range strings.FieldsSeq(text) {
		hours, _ := strconv.ParseFloat(strings.TrimRight(word[1:], "+-"), 64)
		hours += float64(strings.Count(word, "+")-strings.Count(word, "-")) / 3600
		log = append(log, Entry{map[byte]Status{'d': Driving, 'w': OnDuty, 'o': OffDuty}[word[0]], now, now + hours})
		now += hours
	}
	return log
}

func kinds(f Findings) (found []Kind) {
	for _, b := range f.Breaches {
		if !slices.Contains(found, b.Kind) {
			found = append(found, b.Kind)
		}
	}
	return found
}

// Each log is a second over one limit, and legal without its + or -.
func TestEachBreachIsCaughtByASecond(t *testing.T) {
	fiveDays := strings.Repeat("w6 d8 o10 ", 5) // 70 hours on duty
	for _, c := range []struct {
		past Past
		log  string
		want Kind
	}{
		{Past{}, "d8+", NoBreak},
		{Past{}, "d8 o0.5- d1", NoBreak},
		{Past{}, "d8 o0.25 w0.25- d1", NoBreak},
		{Past{}, "d4 o0.25 d2 o0.25 d2+", NoBreak}, // two quarters are no break
		{Past{SinceBreak: 7}, "d1+", NoBreak},
		{Past{}, "d8 w1 d3+", Wheel},
		{Past{}, "d5 o0.5 d3 o1 d3+", Wheel},
		{Past{Driven: 10}, "o1 d1+", Wheel},
		{Past{}, "w13 d1+", Window},
		{Past{}, "o5 d1 o9 w3 d1+ w9", Window}, // it opens with the first work, and runs on off duty
		{Past{}, "w14 o10- d1", Window},
		{Past{}, "w14 o4 o6- d1", Window},
		{Past{}, "w1 o5 w1 o5 d2+", Window}, // two fives are no rest
		{Past{SinceOnDuty: 9}, "o4 d1+", Window},
		{Past{SinceOnDuty: 14}, "o10- d1", Window},
		{Past{}, strings.Repeat("w6 d8 o10 ", 4) + "w7+ o10 d7", Week},
		{Past{}, fiveDays + "o24- d1", Week},
		{Past{SinceRestart: 69}, "o33 d1+", Week},
		{Past{SinceRestart: 70}, "o34- d1", Week},
		// No restart, but the first day's hours lapse after 192: 8 × 8.75 = 70.
		{Past{}, strings.Repeat("w4.75 d4 o15.25 ", 12) + "w4.75 d4+", Week},
		{Past{}, strings.Repeat("w4.75 d4 o15.25 ", 7) + "w4.75 d4 o15.25- d1", Week},
	} {
		var over, at Findings
		over.CheckHours("it", c.past, parseLog(c.log))
		at.CheckHours("it", c.past, parseLog(strings.NewReplacer("+", "", "-", "").Replace(c.log)))
		if !slices.Equal(kinds(over), []Kind{c.want}) || len(at.Breaches) > 0 {
			t.Errorf("%+v, %s: found %v, and at the limit %v; want %s, and none", c.past, c.log, over.Breaches, at.Breaches, c.want)
		}
	}
}

func TestDockWorkIsLegalPastEveryLimit(t *testing.T) {
	var f Findings
	if f.CheckHours("it", Past{Driven: 3, SinceOnDuty: 6, SinceRestart: 62}, parseLog("d8 w20")); len(f.Breaches) > 0 {
		t.Error(f.Breaches)
	}
	for _, limit := range []float64{8, 11, 14, 70} {
		if f.Edges[limit] != 1 {
			t.Errorf("the edges are %v, want one at %v", f.Edges, limit)
		}
	}
}

func TestTheAuditorSharesNoCodeWithTheProject(t *testing.T) {
	p, err := build.ImportDir(".", 0)
	if err != nil || slices.ContainsFunc(p.Imports, func(path string) bool { return strings.HasPrefix(path, "freightbid") }) {
		t.Errorf("it imports %v: %v", p.Imports, err)
	}
}
