package road

// Limits, and the effort that a scenario has unless it gives one.
const (
	MaxReach      = 10_000
	MaxEffort     = 1_000
	DefaultEffort = 16
)

// work is what an effort allows for one tender. Most of it goes to reviews, which save more
// miles than a longer search for a tender that has room already.
type work struct {
	fitLinks    int // that the search for room may follow
	spareLinks  int // of those, once it has found room
	reviewLinks int // the same, for each empty move of a truck under review
	reviews     int // trucks
	width       int // the gaps that one displaced tail is offered to
}

func workFor(effort int) work {
	if effort == 0 {
		const gaps = 4
		return work{fitLinks: 1 + gaps, spareLinks: 1 + gaps, width: gaps}
	}
	return work{fitLinks: 1 + effort, spareLinks: 2 + effort/16, reviewLinks: 1 + effort*7/16, reviews: 1 + effort/6, width: 3 + min(effort/16, 5)}
}
