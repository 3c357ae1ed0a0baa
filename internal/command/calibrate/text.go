package calibrate

import (
	"fmt"
	"strings"

	"freightbid/internal/tabular/printtable"
)

// Text lays the checks out for a terminal.
func (c *Checks) Text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "Network: %s\n%s lanes join %d markets.\n\n", printtable.Printable(c.Network), printtable.Count(c.Lanes), c.Markets)

	var rows [][]string
	for _, o := range c.Origins {
		rows = append(rows, []string{o.Name, printtable.Percent(o.Share), optionalTons(o.Outbound), optionalTons(o.NetOutbound)})
	}
	b.WriteString("Origins (thousands of tons)\n" + printtable.Text([]string{"Origin", "Share of loads", "Outbound", "Net outbound"}, rows))

	rows = nil
	for _, l := range c.HeaviestLanes {
		rows = append(rows, []string{l.Origin + " to " + l.Destination, printtable.Percent(l.Share), wholeNumber(l.Miles), printtable.Dollars(l.Rate)})
	}
	b.WriteString("\nHeaviest lanes\n" + printtable.Text([]string{"Lane", "Share of loads", "Miles", "Rate"}, rows))

	fmt.Fprintf(&b, "\nHauls: weighted mean %s miles; %s of loads go under %d miles.\n  By lane: %s.\n",
		wholeNumber(c.WeightedMiles), printtable.Percent(c.ShortHaulShare), ShortHaulMiles, c.Miles.text(wholeNumber, "miles"))
	fmt.Fprintf(&b, "Rates: %s a mile over the loads offered.\n  By lane: %s.\n", printtable.Cents(c.WeightedRate), c.RatePerMile.text(printtable.Cents, "a mile"))
	if c.BandedLanes != nil {
		fmt.Fprintf(&b, "  %s of %s lanes have a rate band of positive width.\n", printtable.Count(*c.BandedLanes), printtable.Count(c.Lanes))
	}
	if c.EstimatedLanes > 0 {
		fmt.Fprintf(&b, "  %s of %s rates are estimates, not quotes.\n", printtable.Count(c.EstimatedLanes), printtable.Count(c.Lanes))
	}
	return b.String()
}

func (s Spread) text(format func(float64) string, unit string) string {
	return fmt.Sprintf("median %s %s, quartiles %s to %s, range %s to %s", format(s.Median), unit, format(s.Q1), format(s.Q3), format(s.Min), format(s.Max))
}

func wholeNumber(x float64) string { return printtable.Number(x, 0) }

func optionalTons(tons *float64) string {
	if tons == nil {
		return printtable.Missing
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
		printtable.Count(len(t.Lanes)), printtable.Count(len(t.Flows.Pairs)), t.Flows.Year)
	if t.Fit == nil {
		return text
	}
	return text + fmt.Sprintf("%s rates, on %s of the tons, are estimates.\n"+
		"Fit: %s + %s a mile, from %d quotes (R² %.2f, root mean square error %s).\n"+
		"%d of those quotes are under %d miles. The fit prices a %d-mile load at %s; --short-haul-price sets that.\n",
		printtable.Count(estimated), printtable.Percent(estimatedTons/tons),
		printtable.Dollars(t.Fit.Fixed), printtable.Cents(t.Fit.PerMile), t.Fit.Quotes, t.Fit.RSquared, printtable.Dollars(t.Fit.RMSE),
		t.Fit.ShortQuotes, ShortHaulMiles, AnchorMiles, printtable.Dollars(t.Fit.Price(AnchorMiles)))
}
