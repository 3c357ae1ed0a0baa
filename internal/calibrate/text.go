package calibrate

import (
	"fmt"
	"strings"

	"freightbid/internal/termtable"
)

// Text lays the checks out for a terminal.
func (c *Checks) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "Network: %s\n%s lanes join %d markets.\n\n", termtable.Printable(c.Network), termtable.Count(c.Lanes), c.Markets)

	var rows [][]string
	for _, o := range c.Origins {
		rows = append(rows, []string{o.Name, termtable.Percent(o.Share), optionalTons(o.Outbound), optionalTons(o.NetOutbound)})
	}
	b.WriteString("Origins (thousands of tons)\n" + termtable.Text([]string{"Origin", "Share of loads", "Outbound", "Net outbound"}, rows))

	rows = nil
	for _, l := range c.HeaviestLanes {
		rows = append(rows, []string{l.Origin + " to " + l.Destination, termtable.Percent(l.Share), wholeNumber(l.Miles), termtable.Dollars(l.Rate)})
	}
	b.WriteString("\nHeaviest lanes\n" + termtable.Text([]string{"Lane", "Share of loads", "Miles", "Rate"}, rows))

	fmt.Fprintf(&b, "\nHauls: weighted mean %s miles; %s of loads go under %d miles.\n  By lane: %s.\n",
		wholeNumber(c.WeightedMiles), termtable.Percent(c.ShortHaulShare), ShortHaulMiles, c.Miles.text(wholeNumber, "miles"))
	fmt.Fprintf(&b, "Rates: %s.\n", c.RatePerMile.text(termtable.Cents, "a mile"))
	if c.BandedLanes != nil {
		fmt.Fprintf(&b, "  %s of %s lanes have a rate band of positive width.\n", termtable.Count(*c.BandedLanes), termtable.Count(c.Lanes))
	}
	if c.EstimatedLanes > 0 {
		fmt.Fprintf(&b, "  %s of %s rates are estimates, not quotes.\n", termtable.Count(c.EstimatedLanes), termtable.Count(c.Lanes))
	}
	return b.String()
}

func (s Spread) text(format func(float64) string, unit string) string {
	return fmt.Sprintf("median %s %s, quartiles %s to %s, range %s to %s", format(s.Median), unit, format(s.Q1), format(s.Q3), format(s.Min), format(s.Max))
}

func wholeNumber(x float64) string { return termtable.Number(x, 0) }

func optionalTons(tons *float64) string {
	if tons == nil {
		return termtable.Missing
	}
	return wholeNumber(*tons)
}

// Text says what was built, for a terminal.
func (t *Tables) Text() string {
	var estimated int
	var tons, estimatedTons float64
	for _, lane := range t.Lanes {
		if tons += lane.Flow.Tons; lane.Estimated {
			estimated, estimatedTons = estimated+1, estimatedTons+lane.Flow.Tons
		}
	}
	text := fmt.Sprintf("Built %s lanes from the truck freight of %s state pairs in %d.\n",
		termtable.Count(len(t.Lanes)), termtable.Count(len(t.Flows.Pairs)), t.Flows.Year)
	if t.Fit == nil {
		return text
	}
	return text + fmt.Sprintf("%s rates, on %s of the tons, are estimates.\n"+
		"Fit: %s + %s a mile, from %d quotes (R² %.2f, root mean square error %s).\n"+
		"%d of those quotes are under %d miles. The fit prices a %d-mile load at %s; --short-haul-price sets that.\n",
		termtable.Count(estimated), termtable.Percent(estimatedTons/tons),
		termtable.Dollars(t.Fit.Fixed), termtable.Cents(t.Fit.PerMile), t.Fit.Quotes, t.Fit.RSquared, termtable.Dollars(t.Fit.RMSE),
		t.Fit.ShortQuotes, ShortHaulMiles, AnchorMiles, termtable.Dollars(t.Fit.Price(AnchorMiles)))
}
