package road

import "slices"

// index is a k-d tree of gaps. It grows by the gaps that it is given, and never by the
// list of places, which would let tenders to come bear on its answers.
type index struct {
	nodes  table[node]
	blocks table[block]
}

// node is a leaf, or sends the points below cut to its first child and the others to
// the one after that.
type node struct {
	child int32 // or a leaf's first block
	cut   uint16
	axis  uint8
	leaf  bool
	// A leaf has several blocks only for gaps at a single point.
	crowded bool
	at      point
}

// address is where an index holds a gap. Zero is nowhere.
type address int32

func addressOf(block int32, slot int) address { return address(block*blockSlots) + address(slot) }
func (a address) block() int32                { return int32(a / blockSlots) }
func (a address) slot() int                   { return int(a % blockSlots) }

func (x *index) init() {
	x.blocks.add(block{}) // so that no address is zero
	x.nodes.add(node{leaf: true, child: x.blocks.add(newBlock())})
}

func (x *index) borrow(lender *index) {
	x.nodes.borrow(&lender.nodes)
	x.blocks.borrow(&lender.blocks)
}

func (x *index) truck(a address) int32 { return x.blocks.at(a.block()).truck[a.slot()] }

// leafAt returns the first block of the leaf that holds a point.
func (x *index) leafAt(at point) int32 {
	n := x.nodes.at(0)
	for !n.leaf {
		next := n.child
		if at[n.axis] >= n.cut {
			next++
		}
		n = x.nodes.at(next)
	}
	return n.child
}

func (x *index) editBlock(i int32) *block {
	b, _ := x.blocks.edit(i)
	return b
}

func (x *index) update(a address, g *gap) { x.editBlock(a.block()).update(a.slot(), g) }
func (x *index) remove(a address)         { x.editBlock(a.block()).remove(a.slot()) }

// add files a gap. To make room it may move others, and tells moved of each.
func (x *index) add(g *gap, moved func(truck int32, from, to address)) address {
	for i := int32(0); ; {
		n := x.nodes.at(i)
		switch {
		case !n.leaf && g.at[n.axis] < n.cut:
			i = n.child
		case !n.leaf:
			i = n.child + 1
		case n.crowded && n.at != g.at:
			x.splitOff(i, g.at)
		case !n.crowded && x.blocks.at(n.child).full():
			x.split(i, moved)
		default:
			b := x.withRoom(n.child)
			return addressOf(b, x.editBlock(b).add(g))
		}
	}
}

func (x *index) withRoom(b int32) int32 {
	for x.blocks.at(b).full() {
		if x.blocks.at(b).next == 0 {
			next := x.blocks.add(newBlock())
			x.editBlock(b).next = next
		}
		b = x.blocks.at(b).next
	}
	return b
}

// split halves a full leaf across its widest direction, or finds that it is crowded.
func (x *index) split(i int32, moved func(truck int32, from, to address)) {
	n, _ := x.nodes.edit(i)
	low := x.editBlock(n.child)
	columns := [...][blockSlots]uint16{low.east, low.north, low.northEast, low.southEast}
	axis, width := 0, uint16(0)
	for k := range columns {
		slices.Sort(columns[k][:])
		if w := columns[k][blockSlots-1] - columns[k][0]; w > width {
			axis, width = k, w
		}
	}
	if width == 0 {
		n.crowded, n.at = true, low.point(0)
		return
	}
	cut, high := max(columns[axis][blockSlots/2], columns[axis][0]+1), x.blocks.add(newBlock())
	// The gaps that stay close up, since a scan runs to the last slot in use.
	for slot := range blockSlots {
		g, to := low.get(slot), n.child
		if g.at[axis] >= cut {
			to = high
		}
		low.remove(slot)
		moved(g.truck, addressOf(n.child, slot), addressOf(to, x.editBlock(to).add(&g)))
	}
	x.fork(n, axis, cut, *n, node{leaf: true, child: high})
}

// splitOff gives a point a leaf of its own, beside a crowded one.
func (x *index) splitOff(i int32, at point) {
	n, _ := x.nodes.edit(i)
	axis := 0
	for k := range at {
		if apart(at[k], n.at[k]) > apart(at[axis], n.at[axis]) {
			axis = k
		}
	}
	low, high := *n, node{leaf: true, child: x.blocks.add(newBlock())}
	if at[axis] < n.at[axis] {
		low, high = high, low
	}
	x.fork(n, axis, (at[axis]+n.at[axis]+1)/2, low, high)
}

func (x *index) fork(n *node, axis int, cut uint16, low, high node) {
	*n = node{child: x.nodes.add(low), cut: cut, axis: uint8(axis)}
	x.nodes.add(high)
}

func apart(a, b uint16) uint16 { return max(a, b) - min(a, b) }
