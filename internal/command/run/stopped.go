package run

import (
	"fmt"
	"slices"
	"strings"

	"freightbid/internal/tabular/printtable"
	"freightbid/study"
)

// Stoppages gathers the episodes in which most of the fleet stopped working, to
// say so in one note. The zero value has none.
type Stoppages struct {
	episodes, stalled int
	trucks            int // in the stalled episodes, as are the rest
	stopped           study.Stopped
	players           []string
}

// Add counts an episode. player says whose it was, such as a policy's name.
func (s *Stoppages) Add(player string, trucks int, stopped study.Stopped) {
	if s.episodes++; stopped.Total() == 0 {
		return
	}
	s.stalled, s.trucks = s.stalled+1, s.trucks+trucks
	s.stopped.AtDeadEnd += stopped.AtDeadEnd
	s.stopped.OutOfHours += stopped.OutOfHours
	s.stopped.Spare += stopped.Spare
	if !slices.Contains(s.players, player) {
		s.players = append(s.players, player)
	}
}

// Note returns a sentence and a line for each cause that stopped 1% of the trucks or
// more, or nothing if no fleet stopped.
func (s *Stoppages) Note() []string {
	if s.stalled == 0 {
		return nil
	}
	share := func(trucks int) string { return printtable.Percent(float64(trucks) / float64(s.trucks)) }
	lines := []string{fmt.Sprintf("In %s of %s (%s), most of the fleet stopped working before the horizon: %s of the trucks stood idle for the last %.0f hours or more.",
		printtable.Count(s.stalled), printtable.Counted(s.episodes, "episode"), strings.Join(s.players, ", "), share(s.stopped.Total()), study.StoppedAfter)}
	type cause struct {
		trucks int
		words  string
	}
	causes := []cause{
		{s.stopped.OutOfHours, "were out of hours: idling never rests a driver, so a tired truck can miss every pickup."},
		{s.stopped.AtDeadEnd, "were at a dead end: no tender leaves their market, and trucks never move on empty."},
		{s.stopped.Spare, "could have worked, but the policy declined their loads or other trucks took them."},
	}
	slices.SortStableFunc(causes, func(a, b cause) int { return b.trucks - a.trucks })
	for _, c := range causes {
		if 100*c.trucks >= s.trucks {
			lines = append(lines, share(c.trucks)+" "+c.words)
		}
	}
	return lines
}

// Text lays the note out for a terminal, after a blank line.
func (s *Stoppages) Text() string {
	var b strings.Builder
	for i, line := range s.Note() {
		if i == 0 {
			b.WriteString("\n" + printtable.Wrap("Note: "+line) + "\n")
		} else {
			b.WriteString("  " + line + "\n")
		}
	}
	return b.String()
}
