package roadvalue

// move is a change to each of the [Prices], in steps.
type move [5]float64

// A round of refining tries these moves, or their opposites. They are orthogonal, so every
// trial helps to measure the slope along every price.
var moves = [...]move{
	{1, 1, 1, 1, 1}, {-1, 1, 1, -1, 1}, {1, -1, 1, -1, -1}, {-1, -1, 1, 1, -1},
	{1, 1, -1, -1, -1}, {-1, 1, -1, 1, -1}, {1, -1, -1, 1, 1}, {-1, -1, -1, -1, 1},
}

const refiningRounds = 6

// refine climbs the slope of profit, on fresh instances in each round, and by less and less.
func (t *training) refine(v *Values) {
	// The steps are such that one from the top loses about this share of the tenders' margins.
	const lossOfAStep = 0.0015
	steps := move{0.1 * max(v.Hour, rungShare*t.margin/t.duty), 0.4, 0.4, 0.05 * t.margin, 0.15}
	moved := func(by move, times float64) Prices {
		p := v.Prices
		for i, price := range [...]*float64{&p.Hour, &p.Dock, &p.Notice, &p.Glut, &p.Replanned} {
			*price = max(*price+float64(times*by[i]*steps[i]), 0)
		}
		return p
	}
	// With fewer tenders than a full trial's the slopes are less sure, and so count for less.
	curvature := 2 * lossOfAStep * max(t.margin, 1) * float64(max(len(t.loads), practiceTenders))
	for round, side := 1, 1.0; round <= refiningRounds; round, side = round+1, -side {
		var climb move
		for _, m := range moves {
			profit := t.practise(v, moved(m, side), round)
			for i := range climb {
				climb[i] += side * m[i] * profit / (curvature * float64(len(moves)))
			}
		}
		for i := range climb {
			climb[i] = min(max(2*climb[i]/float64(round+1), -1), 1)
		}
		v.Prices = moved(climb, 1)
	}
}
