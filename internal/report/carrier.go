package report

import (
	"cmp"
	"errors"
	"strings"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/report/chart"
	"freightbid/internal/store/results"
)

// addAnswers makes the page of an import on the road: the answers that the terminal gave, and a map.
func (b *builder) addAnswers() error {
	var answers []carrier.Answer
	var assumptions []string
	if err := errors.Join(b.Manifest.Get(carrier.AnswersKey, &answers), b.Manifest.Get("assumptions", &assumptions)); err != nil {
		return err
	}
	for _, a := range answers {
		p := panel{Tables: []*grid{gridOf(a.Header, a.Rows)}}
		b.section(a.Question, a.Finding).add(p)
		var err error
		switch a.Question {
		case carrier.MatchQuestion:
			err = b.addImportMaps()
		case carrier.SizeQuestion:
			b.sections[len(b.sections)-1].Panels[0].Figures, err = b.sizeFigures()
		}
		if err != nil {
			return err
		}
	}
	b.section("What this rests on", "A replay plans the log's loads afresh, knowing only those tendered so far.").add(panel{Note: strings.Join(assumptions, " ")})
	return nil
}

func gridOf(header []string, rows [][]string) *grid {
	g := newGrid(header...)
	for _, row := range rows {
		g.add(append(row, make([]string, max(len(header)-len(row), 0))...)...)
	}
	return g
}

func (b *builder) addImportMaps() error {
	var e roadEpisode
	towns, err := b.readTowns()
	if err == nil {
		err = b.Each(carrier.DrivesTable, driveColumns, "start_hour", func(r record) error {
			e.drives = append(e.drives, driveOf(r, towns))
			return nil
		})
	}
	if err == nil && len(e.drives) > 0 {
		b.mapSection().add(panel{Figures: b.mapFigures(&e)})
	}
	return err
}

func (b *builder) sizeFigures() (figures []figure, err error) {
	rows, err := b.Read(carrier.SizesTable, "", "trucks service_rate profit")
	for _, of := range []struct {
		column string
		axis   chart.Axis
	}{{"service_rate", chart.Axis{Label: "Loads served", Unit: chart.Share}}, {"profit", chart.Axis{Label: "Profit", Unit: chart.Dollars}}} {
		series := chart.Series{Name: "taking every load"}
		for _, r := range rows {
			series.Points = append(series.Points, chart.Point{X: r.Number("trucks"), Y: r.Number(of.column)})
		}
		plot := chart.Lines{X: chart.Axis{Label: "Trucks", Whole: true}, Y: of.axis, Series: []chart.Series{series}}
		figures = append(figures, b.figure(plot, of.axis.Label+" by the size of the fleet", "size", of.column))
	}
	return figures, err
}

// addAccounts shows the lanes and customers that lose money in a replay, under its first policy that serves any.
func (b *builder) addAccounts() error {
	const mostListed = 15
	s := b.section("Lanes and customers", "")
	for _, table := range []string{carrier.LaneTable, carrier.CustomerTable} {
		var accounts []carrier.Account
		first := ""
		err := b.Each(table, "scenario eval_seed policy trucks? origin_state? destination_state? customer?", "loads empty_miles truck_hours revenue profit", func(r record) error {
			episode := results.WithVariant(strings.TrimSpace(r.Text("policy")+", seed "+r.Text("eval_seed")+" "+r.Text("trucks")), r.Variant)
			if first = cmp.Or(first, episode); episode == first {
				accounts = append(accounts, carrier.Account{
					Origin: r.Text("origin_state"), Destination: r.Text("destination_state"), Customer: r.Text("customer"), Loads: r.Whole("loads"),
					Empty: engine.Miles(r.Number("empty_miles")), Hours: engine.Hours(r.Number("truck_hours")),
					Revenue: engine.Dollars(r.Number("revenue")), Margin: engine.Dollars(r.Number("profit")),
				})
			}
			return nil
		})
		if err != nil {
			return err
		} else if len(accounts) > 0 {
			sentence, header, rows := carrier.Losers(table, accounts, mostListed)
			s.add(panel{Heading: first, Note: sentence, Tables: []*grid{gridOf(header, rows)}})
		}
	}
	return nil
}
