package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// context sums the rows that describe a market which has a slot: the hour, and its
// trucks without the one to be valued.
func (f *fleetFeatures) context(into *vector, m engine.Market, without *engine.Truck) {
	var countScale float32
	if without.Market == m {
		countScale = f.countScale(f.slot(m))
	}
	f.mix(into, &f.market(m).context, &f.net.Rows[progressRow], &f.net.Rows[countAt+f.bin(without)], f.progress, -countScale)
}

// describe looks up a truck whose market has a slot.
func (f *fleetFeatures) describe(t *engine.Truck, in *inputs) {
	slot, wait := f.slot(t.Market), max(int(t.Free*soa.TicksPerHour)-f.hour*soa.TicksPerHour, 0)
	hours := wait / soa.TicksPerHour
	free := min(f.hour-f.skipped+hours, f.freeHours-2)
	in.drive, in.duty = int32(driveAt+int(t.Drive*stepsPerHour)), int32(dutyAt+int(t.Duty*stepsPerHour))
	fine, coarse := wait*stepsPerHour/soa.TicksPerHour, fineWait*stepsPerHour+min(hours, longWait)-fineWait
	in.wait = int32(waitAt + min(fine, coarse))
	in.free, in.output = int32(f.freeAt+free), int32(f.outputAt+slot)
	in.base, in.fraction = int32(slot*f.freeHours+free), float32(float32(wait%soa.TicksPerHour)/soa.TicksPerHour)
	if f.fmcsa {
		f.describeIdling(t, in)
	}
}

// output is the network's estimate, in units, for a truck among the others that
// make up a context.
func (f *fleetFeatures) output(context *vector, in *inputs) float32 {
	rows, low, high := f.net.Rows, f.net.Base[in.base], f.net.Base[in.base+1]
	if in.week != 0 {
		f.withWeek = *context
		context = &f.withWeek
		f.add(context, &rows[in.week], 1)
	}
	return f.activate(context, &rows[in.drive], &rows[in.duty], &rows[in.wait], &rows[in.free], &rows[in.output]) +
		low + float32(in.fraction*(high-low))
}

// value is the marginal value of a truck in the context of its market.
func (f *fleetFeatures) value(t *engine.Truck, context *vector) engine.Dollars {
	var in inputs
	f.describe(t, &in)
	return f.model.TerminalValue(t.Market) + engine.Dollars(f.net.Unit*engine.Dollars(f.output(context, &in)))
}

// stayOrGo returns the value of an assignment's truck if it stays and if it goes.
func (f *fleetFeatures) stayOrGo(a *soa.Assignment) (stays, goes engine.Dollars) {
	var context vector
	from, to := a.Before.Market, a.After.Market
	stays, goes = f.model.TerminalValue(from), f.model.TerminalValue(to)
	if f.slot(from) != noSlot {
		f.context(&context, from, &a.Before)
		stays = f.value(&a.Before, &context)
	}
	if f.slot(to) != noSlot {
		if to != from {
			f.context(&context, to, &a.Before)
		}
		goes = f.value(&a.After, &context)
	}
	return stays, goes
}

// surplus is what serving a tender adds to the fleet's profit up to the horizon.
func (f *fleetFeatures) surplus(profit engine.Dollars, a *soa.Assignment) engine.Dollars {
	stays, goes := f.stayOrGo(a)
	return profit + (goes - stays)
}

// AddedValues returns, by market, the value of one more truck there, rested and free as
// an hour begins. It takes a pass over the fleet.
func (n *Net) AddedValues(model *engine.Model, fleet []engine.Truck, hour int) []engine.Dollars {
	f := newFeatures(n, model)
	f.reset(fleet)
	f.begin(hour)
	values := make([]engine.Dollars, len(f.markets))
	for m := range values {
		added := engine.Truck{Market: engine.Market(m), Free: engine.Hours(hour)}
		if values[m] = model.TerminalValue(added.Market); f.slot(added.Market) != noSlot {
			values[m] = f.value(&added, &f.market(added.Market).context)
		}
	}
	return values
}
