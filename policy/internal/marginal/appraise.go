package marginal

import (
	"freightbid/engine"
	"freightbid/soa"
)

// context sums the rows that describe a market which has a slot: the hour, and its
// trucks without the one to be valued.
func (b *board) context(into *vector, m engine.Market, without *engine.Truck) {
	var crowding float32
	if without.Market == m {
		crowding = b.crowding(b.slot(m))
	}
	mix(into, &b.crowd(m).context, &b.net.Rows[progressRow], &b.net.Rows[crowdAt+b.cell(without)], b.progress, -crowding)
}

// describe looks up a truck whose market has a slot.
func (b *board) describe(t *engine.Truck, in *inputs) {
	slot, wait := b.slot(t.Market), max(int(t.Free*soa.TicksPerHour)-b.hour*soa.TicksPerHour, 0)
	hours := wait / soa.TicksPerHour
	free := min(b.hour-b.skipped+hours, b.freeHours-2)
	in.drive, in.duty = driveAt+int32(t.Drive*stepsPerHour), dutyAt+int32(t.Duty*stepsPerHour)
	in.wait = waitAt + int32(min(wait*stepsPerHour/soa.TicksPerHour, min(hours, longWait)+fineWait*(stepsPerHour-1)))
	in.free, in.output = int32(b.freeAt+free), int32(b.outputAt+slot)
	in.base, in.fraction = int32(slot*b.freeHours+free), float32(float32(wait%soa.TicksPerHour)/soa.TicksPerHour)
}

// worth values a truck in the context of its market.
func (b *board) worth(t *engine.Truck, context *vector) engine.Dollars {
	var in inputs
	b.describe(t, &in)
	return b.model.TerminalValue(t.Market) + engine.Dollars(b.net.Unit*engine.Dollars(b.net.output(context, &in)))
}

// appraise returns the worth of an assignment's truck if it stays and if it goes.
func (b *board) appraise(a *soa.Assignment) (stays, goes engine.Dollars) {
	var context vector
	from, to := a.Before.Market, a.After.Market
	stays, goes = b.model.TerminalValue(from), b.model.TerminalValue(to)
	if b.slot(from) != noSlot {
		b.context(&context, from, &a.Before)
		stays = b.worth(&a.Before, &context)
	}
	if b.slot(to) != noSlot {
		if to != from {
			b.context(&context, to, &a.Before)
		}
		goes = b.worth(&a.After, &context)
	}
	return stays, goes
}

// surplus is what serving a tender adds to the fleet's profit up to the horizon.
func (b *board) surplus(profit engine.Dollars, a *soa.Assignment) engine.Dollars {
	stays, goes := b.appraise(a)
	return profit + (goes - stays)
}
