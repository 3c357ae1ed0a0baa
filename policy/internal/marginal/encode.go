package marginal

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"freightbid/engine"
	"freightbid/soa"
)

// header starts an encoded net. Slot, CountScale, Rows and Base follow, all
// little-endian. Stored policies hold these bytes, so a change here or to the
// meaning of any input needs a new format version in package internal/store/trained.
type header struct {
	Unit, Size, Rate             float64
	Hours, Cycle, Markets, Slots int32
}

// These come before the header, in this order, of a net for free dispatch and of one
// for the legal hours of service. Read as a header's Unit each is over 10¹⁵⁰ dollars,
// so no other net starts with one.
const dispatchTag, fmcsaTag = "dispatch", "hosfmcsa"

// Encode returns a net as bytes.
func (n *Net) Encode() ([]byte, error) {
	h := header{float64(n.Unit), n.Size, n.Rate, int32(n.Hours), int32(n.Cycle), int32(len(n.Slot)), int32(len(n.CountScale))}
	var out bytes.Buffer
	if n.Dispatch == engine.FreeDispatch {
		out.WriteString(dispatchTag)
	}
	if n.HOS == engine.FMCSA {
		out.WriteString(fmcsaTag)
	}
	for _, part := range []any{h, n.Slot, n.CountScale, n.Rows, n.Base} {
		if err := binary.Write(&out, binary.LittleEndian, part); err != nil {
			return nil, err
		}
	}
	return out.Bytes(), nil
}

// Decode reads what Encode returned, and checks that the net is safe to use.
func Decode(data []byte) (*Net, error) {
	errSize := errors.New("the net's tables are not of the size that it states")
	errRange := errors.New("the net has a number out of range")
	data, free := bytes.CutPrefix(data, []byte(dispatchTag))
	data, fmcsa := bytes.CutPrefix(data, []byte(fmcsaTag))
	in := bytes.NewReader(data)
	var h header
	if binary.Read(in, binary.LittleEndian, &h) != nil {
		return nil, errSize
	}
	if !h.valid() {
		return nil, errRange
	}
	shape := Shape{
		Unit: engine.Dollars(h.Unit), Size: h.Size, Rate: h.Rate, Hours: int(h.Hours), Cycle: int(h.Cycle),
		Slot: make([]int8, h.Markets), CountScale: make([]float32, h.Slots),
	}
	if free {
		shape.Dispatch = engine.FreeDispatch
	}
	if fmcsa {
		shape.HOS = engine.FMCSA
	}
	n := newNet(shape)
	for _, part := range []any{n.Slot, n.CountScale, n.Rows, n.Base} {
		if binary.Read(in, binary.LittleEndian, part) != nil {
			return nil, errSize
		}
	}
	if in.Len() > 0 {
		return nil, errSize
	}
	if slices.ContainsFunc(n.Slot, func(slot int8) bool { return slot < noSlot || int32(slot) >= h.Slots }) || implausible(n.CountScale) || implausible(n.Base) ||
		slices.ContainsFunc(n.Rows, func(row vector) bool { return implausible(row[:]) }) {
		return nil, errRange
	}
	return n, nil
}

func (h *header) valid() bool {
	positive := func(x float64) bool { return x > 0 && !math.IsInf(x, 0) }
	within := func(n, most int32) bool { return n >= 1 && n <= most }
	return positive(h.Unit) && positive(h.Size) && positive(h.Rate) &&
		within(h.Hours, maxHours) && within(h.Cycle, maxHours) && within(h.Markets, soa.MaxMarkets) && within(h.Slots, maxSlots)
}

// implausible reports a weight that is not a number, or far beyond any that training gives.
func implausible(weights []float32) bool {
	return slices.ContainsFunc(weights, func(w float32) bool { return !(w > -1e6 && w < 1e6) })
}
