package marginal

// example is what the net saw of a truck, and what it should have said.
type example struct {
	inputs
	counts               [bins]int32 // the other trucks
	now, slot            int32       // rows
	progress, countScale float32
	wanted               float32 // the output, in units
}

// gradient sums the changes to a net's tables that lessen its squared errors.
type gradient struct {
	features *fleetFeatures // for its net and arithmetic
	sum      *Net
}

func newGradient(f *fleetFeatures) *gradient { return &gradient{f, newNet(f.net.Shape)} }

func (g *gradient) reset() {
	clear(g.sum.Rows)
	clear(g.sum.Base)
}

// addExample adds an example's gradient under the net as it is now.
func (g *gradient) addExample(e *example) {
	f := g.features
	var context vector
	rows := f.net.Rows
	f.mix(&context, &rows[e.slot], &rows[e.now], &rows[progressRow], 1, e.progress)
	f.addCounts(&context, (*[bins]vector)(rows[countAt:]), &e.counts, e.countScale)
	g.add(e, &context, e.wanted-f.output(&context, &e.inputs))
}

// add adds the gradient of an example's output in a context, times its error.
func (g *gradient) add(e *example, context *vector, residual float32) {
	f, rows := g.features, g.sum.Rows
	var layer [2]vector
	hidden, slope := &layer[0], &layer[1]
	*hidden = *context
	if e.week != 0 {
		f.add(hidden, &f.net.Rows[e.week], 1)
	}
	f.addTerms(layer[:], f.net.Rows, []term{{0, e.drive, 1}, {0, e.duty, 1}, {0, e.wait, 1}, {0, e.free, 1}})
	f.rectify(hidden, slope, &f.net.Rows[e.output])
	f.add(&rows[e.output], hidden, residual)

	// Each row that went into the sum gains the slope, times its input.
	f.addTerms(rows, layer[1:], []term{
		{progressRow, 0, residual * e.progress}, {e.now, 0, residual}, {e.slot, 0, residual},
		{e.drive, 0, residual}, {e.duty, 0, residual}, {e.wait, 0, residual}, {e.free, 0, residual},
	})
	if e.week != 0 {
		f.add(&rows[e.week], slope, residual)
	}
	f.spreadCounts((*[bins]vector)(rows[countAt:]), slope, &e.counts, residual*e.countScale)
	g.sum.Base[e.base] += float32(residual * (1 - e.fraction))
	g.sum.Base[e.base+1] += float32(residual * e.fraction)
}
