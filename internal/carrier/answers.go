package carrier

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"freightbid/internal/tabular/printtable"
)

// AnswersKey is the key of an import's manifest that holds its answers.
const AnswersKey = "answers"

// An Answer is a question with its finding, as both the terminal and the page show it.
type Answer struct {
	Question string     `json:"question"`
	Finding  string     `json:"finding"`
	Header   []string   `json:"header"`
	Rows     [][]string `json:"rows"`
}

// The questions that the page has a figure for.
const (
	MatchQuestion = "Does the replay match the log?"
	SizeQuestion  = "How many trucks do I need?"
)

// Answers words the findings, with at most a number of lanes and of customers.
func (h *History) Answers(most int) []Answer {
	answers := []Answer{h.matchAnswer(), h.sizeAnswer()}
	for _, of := range [][2]string{{LaneTable, "Which lanes lose money?"}, {CustomerTable, "Which customers lose money?"}} {
		if accounts := h.Books.Table(of[0]); len(accounts) > 0 {
			a := Answer{Question: of[1]}
			a.Finding, a.Header, a.Rows = Losers(of[0], accounts, most)
			answers = append(answers, a)
		}
	}
	return append(answers, h.declineAnswer())
}

// A measure is a row of the table import_history.
type measure struct {
	name, label string
	show        func(float64) string
	log, replay float64
}

func (h *History) measures() []measure {
	r, own, got, none := &h.Match, h.Own, h.Match.Counted, math.NaN()
	whole := func(x float64) string { return printtable.Number(x, 0) }
	trucks := none
	if h.SizeIsKnown {
		trucks = float64(r.Trucks)
	}
	return []measure{
		{"trucks", "Trucks", whole, trucks, float64(r.Trucks)},
		{"loads_served", "Loads served", whole, float64(own.Loads), float64(got.Loads)},
		{"loads_impossible_for_a_solo_driver", "Missed: no solo driver could make it", whole, none, float64(r.Impossible)},
		{"loads_out_of_reach", "Missed: no truck within reach", whole, none, float64(r.OutOfReach)},
		{"loads_with_no_truck_in_time", "Missed: no truck free in time", whole, none, float64(r.Busy)},
		{"service_rate", "Share served", printtable.Percent, 1, got.ServiceRate()},
		{"loaded_miles", "Loaded miles", whole, float64(own.LoadedMiles), float64(got.LoadedMiles)},
		{"empty_miles", "Empty miles", whole, float64(own.EmptyMiles), float64(got.EmptyMiles)},
		{"empty_share", "Empty share of miles", printtable.Percent, own.EmptyShare(), got.EmptyShare()},
		{"revenue", "Revenue", printtable.Dollars, float64(own.Revenue), float64(got.Revenue)},
		{"revenue_per_truck_week", "Revenue a truck-week", printtable.Dollars, own.RevenuePerTruckWeek(), got.RevenuePerTruckWeek()},
		{"profit", "Profit", printtable.Dollars, none, float64(got.Profit)},
	}
}

func (h *History) matchAnswer() Answer {
	r := &h.Match
	a := Answer{Question: MatchQuestion, Header: []string{"", "Log", "Replay"}}
	a.Finding = fmt.Sprintf("Taking every load that it can, a fleet of %s hauls %s of %s under the legal hours.",
		printtable.Counted(r.Trucks, "truck"), printtable.Count(r.Accepted), printtable.Counted(r.Seen, "load"))
	if r.Impossible > 0 {
		a.Finding += fmt.Sprintf(" That is %s of those that a solo driver could make at 50 mph. It would take a team, or wider windows, to haul %s.",
			printtable.Percent(r.Haulable()), printtable.Counted(r.Impossible, "load"))
	}
	for _, m := range h.measures() {
		a.Rows = append(a.Rows, []string{m.label, m.show(m.log), m.show(m.replay)})
	}
	return a
}

func (r *Replay) profit() float64 { return float64(float64(r.Profit) * r.scale) }

func (h *History) sizeAnswer() Answer {
	a := Answer{Question: SizeQuestion, Header: []string{"Trucks", "Served", "Empty", "Revenue a truck-week", "Profit"}}
	nearlyAll := fmt.Sprintf("%.0f%% of the loads that a solo driver could make", 100*NearlyAll)
	if a.Finding = "No fleet tried hauls " + nearlyAll + "."; h.Needed > 0 {
		a.Finding = "It takes " + printtable.Counted(h.Needed, "truck") + " to haul " + nearlyAll + "."
	}
	if h.Scenario.TruckDayCost > 0 && len(h.Sizes) > 1 {
		best := slices.MaxFunc(h.Sizes, func(a, b Replay) int { return cmp.Compare(a.profit(), b.profit()) })
		a.Finding += fmt.Sprintf(" Of these sizes, %s earns most when it takes every load that it can.", printtable.Count(best.Trucks))
	}
	if stride := h.stride(); stride > 1 {
		a.Finding += fmt.Sprintf(" The log is long, so this and the last answer are scaled up from one load in %d. That overstates the trucks and their empty miles.", stride)
	}
	for _, r := range h.Sizes {
		a.Rows = append(a.Rows, []string{
			printtable.Count(r.Trucks), printtable.Percent(r.Counted.ServiceRate()), printtable.Percent(r.Counted.EmptyShare()),
			printtable.Dollars(r.Counted.RevenuePerTruckWeek()), printtable.Dollars(r.profit()),
		})
	}
	return a
}

func (h *History) declineAnswer() Answer {
	a := Answer{Question: "What would declining the worst loads have earned?", Header: []string{"Decline a load that earns under", "Loads hauled", "Profit", "Gain"}}
	all, best := &h.Declines[0], &h.Declines[0]
	for i := range h.Declines {
		r, rule := &h.Declines[i], "(take all)"
		if r.Profit > best.Profit {
			best = r
		}
		if i > 0 {
			rule = r.rule()
		}
		a.Rows = append(a.Rows, []string{rule, printtable.Number(float64(r.Accepted)*r.scale, 0), printtable.Dollars(r.profit()), printtable.Dollars(r.profit() - all.profit())})
	}
	if a.Finding = "Nothing: with this fleet, none of these rules earns more than taking every load."; best != all {
		a.Finding = fmt.Sprintf("%s more, by declining each load that earns under %s, after the cost of its miles and of the empty miles that it adds. "+
			"The rule was picked with hindsight.", printtable.Dollars(best.profit()-all.profit()), best.rule())
	}
	return a
}

func (r *Replay) rule() string {
	if r.Floor == 0 {
		return "$0"
	}
	return printtable.Dollars(r.Floor) + " an hour on duty"
}
