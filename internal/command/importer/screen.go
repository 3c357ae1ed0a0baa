package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/tabular/printtable"
)

// reason is the kind of fault for which a row is set aside.
type reason string

const (
	unreadable      reason = "a cell cannot be read"
	cancelled       reason = "the load was cancelled"
	missingValue    reason = "a value is missing"
	unknownPlace    reason = "a place is not found"
	noPrice         reason = "the price is zero or less"
	noMiles         reason = "the distance is zero miles or less"
	mixedTimes      reason = "the times are of different kinds"
	impossibleTimes reason = "the times are impossible"
	farDate         reason = "a date is far from the others"
	outOfRange      reason = "a value is out of range"
	duplicate       reason = "the row is a duplicate"
	repeatedID      reason = "the id is repeated"
)

// A reject is a row that was set aside.
type reject struct {
	row    int32
	id     string
	reason reason
	detail string
}

// setAside moves the loads that a judge gives a reason for to the rejects, in order.
func (g *loadLog) setAside(judge func(*load) (reason, string)) {
	kept := g.loads[:0]
	for i, l := range g.loads {
		if why, detail := judge(&g.loads[i]); why != "" {
			g.rejects = append(g.rejects, reject{l.row, l.id, why, detail})
		} else {
			kept = append(kept, l)
		}
	}
	g.loads = kept
}

// screen sets aside the loads that are at odds with the others, and sorts the rest.
func (im *Import) screen() error {
	g := im.log
	if len(g.loads) == 0 {
		return im.nothingKept()
	}
	g.keepCommonStyle()
	g.dropStrayDates()
	slices.SortFunc(g.loads, func(a, b load) int { return cmp.Or(cmp.Compare(a.hour, b.hour), cmp.Compare(a.row, b.row)) })
	g.dropRepeatedIDs()
	slices.SortFunc(g.rejects, func(a, b reject) int { return cmp.Compare(a.row, b.row) })

	if share := float64(len(g.rejects)) / float64(len(g.rejects)+len(g.loads)); share > 0.1 {
		im.warn("%s of the rows were set aside, so the rest may understate the market", printtable.Percent(share))
	}
	im.warnOfTwins()
	im.describeKept()
	if err := im.checkSpan(); err != nil {
		return err
	}
	return im.checkPrices()
}

func (im *Import) nothingKept() error {
	var lines []string
	for _, c := range countReasons(im.log.rejects) {
		lines = append(lines, fmt.Sprintf("%s in %s (row %d: %s)", c.first.reason, count(c.rows, "row"), c.first.row, c.first.detail))
	}
	if len(lines) == 0 {
		return fault.Inputf("%s: has a header but no rows", im.path)
	}
	return fault.Inputf("%s: no row can be kept: %s", im.path, strings.Join(lines, "; "))
}

type reasonCount struct {
	first reject
	rows  int
}

// countReasons returns the reasons, the commonest first.
func countReasons(rejects []reject) (counts []reasonCount) {
	for _, r := range rejects {
		i := slices.IndexFunc(counts, func(c reasonCount) bool { return c.first.reason == r.reason })
		if i < 0 {
			i, counts = len(counts), append(counts, reasonCount{first: r})
		}
		counts[i].rows++
	}
	slices.SortStableFunc(counts, func(a, b reasonCount) int { return cmp.Compare(b.rows, a.rows) })
	return counts
}

func (g *loadLog) keepCommonStyle() {
	var rows [styleCount]int
	for i := range g.loads {
		rows[g.loads[i].style]++
	}
	common := timeStyle(slices.Index(rows[:], slices.Max(rows[:])))
	g.setAside(func(l *load) (reason, string) {
		if l.style == common {
			return "", ""
		}
		return mixedTimes, mixedDetail(l.style, "most rows have", common)
	})
}

func mixedDetail(own timeStyle, others string, theirs timeStyle) string {
	detail := fmt.Sprintf("it has %s, and %s %s", own, others, theirs)
	if own != inHours && theirs != inHours {
		detail += "; --time-zone gives a zone to those that have none"
	}
	return detail
}

// dropStrayDates sets aside the few loads at either end that a long gap parts from
// the rest. One mistyped year would otherwise stretch the horizon and dilute the rate.
func (g *loadLog) dropStrayDates() {
	const leastGap, fewest = 60 * day, 4
	n := len(g.loads)
	if n < fewest {
		return
	}
	hours := make([]float64, n)
	for i := range hours {
		hours[i] = g.loads[i].hour
	}
	slices.Sort(hours)
	perHour, few := g.loads[0].style.perHour(), max(1, n/50)
	first, last := few, n-1-few
	gap := max(leastGap*perHour, (hours[last]-hours[first])/2)
	for first > 0 && hours[first]-hours[first-1] <= gap {
		first--
	}
	for last < n-1 && hours[last+1]-hours[last] <= gap {
		last++
	}
	g.setAside(func(l *load) (reason, string) {
		if apart := max(hours[first]-l.hour, l.hour-hours[last]); apart > 0 {
			return farDate, fmt.Sprintf("it lies %s days outside the rest of the log", printtable.Number(apart/perHour/day, 0))
		}
		return "", ""
	})
}

// dropRepeatedIDs keeps a load's first posting. The loads are in order of tender.
func (g *loadLog) dropRepeatedIDs() {
	// A load's place among those kept, which is where setAside has put it by the time it is looked up.
	places, kept := map[string]int32{}, int32(0)
	g.setAside(func(l *load) (reason, string) {
		place, repeated := places[l.id]
		if !repeated {
			if l.id != "" {
				places[l.id] = kept
			}
			kept++
			return "", ""
		}
		first := &g.loads[place]
		if first.terms == l.terms {
			return duplicate, fmt.Sprintf("it repeats row %d", first.row)
		}
		return repeatedID, fmt.Sprintf("row %d has the same id and other values; --column load_id= keeps both", first.row)
	})
}

// warnOfTwins counts the loads without an id that equal another. They stay, as a
// shipper may tender several alike.
func (im *Import) warnOfTwins() {
	twins, first := 0, int32(0)
	var seen map[terms]bool // at one hour
	loads := im.log.loads
	for i := 1; i < len(loads); i++ {
		before, l := &loads[i-1], &loads[i]
		if l.hour != before.hour || l.id != "" {
			seen = nil
			continue
		}
		if seen == nil {
			seen = map[terms]bool{before.terms: true}
		}
		if seen[l.terms] {
			twins, first = twins+1, cmp.Or(first, l.row)
		}
		seen[l.terms] = true
	}
	if twins > 0 {
		im.warn("kept %s without an id whose values repeat another's, such as row %d", count(twins, "row"), first)
	}
}

func (im *Import) checkSpan() error {
	// A spreadsheet's day counts for the years 2000 to 2099.
	const firstDay, lastDay = 36_526, 73_050
	first, last := &im.log.loads[0], &im.log.loads[len(im.log.loads)-1]
	if first.style == inHours && first.hour >= firstDay-im.options.Lead {
		what := "a spreadsheet's count of days"
		if first.hour > lastDay {
			what = "a date without its punctuation, or a count of seconds"
		}
		return fault.Inputf("%s: row %d: the earliest time is the number %.0f, which looks like %s; format the times as dates, "+
			"or count hours from the start of the log", im.path, first.row, first.pickup.opens, what)
	}
	if span := (last.hour - first.hour) / first.style.perHour(); span > engine.MaxHorizonHours-2*week {
		return fault.Inputf("%s: rows %d and %d are %.0f years apart, expected at most %d hours", im.path, first.row, last.row, span/day/365, engine.MaxHorizonHours)
	}
	return nil
}

// checkPrices refuses prices in the wrong unit, and warns of those far from the rest.
func (im *Import) checkPrices() error {
	const leastPerMile, mostPerMile, farAbove = 0.10, 50, 10
	loads := im.log.loads
	rates := make([]float64, len(loads))
	for i := range loads {
		rates[i] = perMile(&loads[i])
	}
	slices.Sort(rates)
	usual, m := rates[len(rates)/2], im.columns
	im.usualRate = usual
	switch {
	case usual < leastPerMile && m.has(price) && !m.given[price]:
		return fault.Inputf("%s: as the price of a whole load, %q comes to %.2g dollars a mile; pass --column %s, or --column %s if it is right",
			im.path, m.header(price), usual, printtable.ShellWords("price_per_mile="+m.header(price)), printtable.ShellWords("price="+m.header(price)))
	case usual < leastPerMile || usual > mostPerMile:
		im.warn("the usual price is %.3g dollars a mile; check the units of the price and the distance", usual)
	}
	if rates[len(rates)-1] > farAbove*usual {
		within, _ := slices.BinarySearch(rates, farAbove*usual)
		example := slices.IndexFunc(loads, func(l load) bool { return perMile(&l) > farAbove*usual })
		im.warn("kept %s at over %d times the usual price a mile, such as row %d", count(len(rates)-within, "load"), farAbove, loads[example].row)
	}
	if low, _ := slices.BinarySearch(rates, usual/farAbove); low > 0 {
		example := slices.IndexFunc(loads, func(l load) bool { return perMile(&l) < usual/farAbove })
		im.warn("kept %s at under 1/%d of the usual price a mile, such as row %d; check its miles and its price", count(low, "load"), farAbove, loads[example].row)
	}
	return nil
}

// A haul under shortHaul miles is priced by the job, so it counts as one of that length.
const shortHaul = 100

func perMile(l *load) float64 { return l.price / max(l.miles, shortHaul) }

// fittedPrice is a load's price, or the usual one if it is so far from that as to be mistyped.
func (im *Import) fittedPrice(l *load) float64 {
	const far = 5
	if rate := perMile(l); rate > far*im.usualRate || rate < im.usualRate/far {
		return float64(im.usualRate * max(l.miles, shortHaul))
	}
	return l.price
}
