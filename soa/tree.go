package soa

import (
	"math/bits"
	"slices"
)

// A large market is a crit-bit tree (Morrison's PATRICIA trie) over the
// interleaved bits of each truck's free tick and two clocks, then of its rank,
// with blocks as leaves. Trucks in one subtree are alike, so the box around them
// bounds their best finish closely. The depth is at most the key's length, with
// no rebalancing, and a change copies one path.

// The dimensions of a point.
const (
	byFree = iota
	byDrive
	byDuty
	byRank
	dimensions
)

// point is a truck's key in the tree.
type point [dimensions]Ticks

// mergeAt is the size at which a subtree becomes one leaf again. It is well
// below blockSize, so that a truck coming and going does not split and merge.
const mergeAt = blockSize / 2

// keyBit names one bit of a point, as position×dimensions + dimension. That
// interleaves the dimensions, and makes greater values more significant. The bits
// of the times also have aboveRanks added. Zero is no bit.
type keyBit int32

const aboveRanks = 32 * dimensions

// of returns that bit of a point.
func (k keyBit) of(p *point) int {
	position, dimension := uint32(k)%aboveRanks/dimensions, uint32(k)%dimensions
	return int(p[dimension]>>position) & 1
}

// criticalBit returns the most significant bit in which two points differ.
func criticalBit(a, b *point) keyBit {
	top := func(dimension int) keyBit { // negative where they agree
		position := bits.Len32(uint32(a[dimension]^b[dimension])) - 1
		return keyBit(position*dimensions + dimension)
	}
	if k := max(top(byFree), top(byDrive), top(byDuty)); k >= 0 {
		return k + aboveRanks
	}
	return max(top(byRank), 0)
}

type node struct {
	low, high point // the least box around its trucks
	children  [2]*node
	leaf      leaf // set instead of children
	count     int
	split     keyBit // its trucks agree on all bits above this one
	owner     uint64
	// mostWeekLeft completes the box under [Rules.FMCSA]. The tree is not split by it.
	mostWeekLeft Ticks
}

func (n *node) isLeaf() bool { return n.children[0] == nil }

func (n *node) eachLeaf(visit func(leaf)) {
	if n.isLeaf() {
		visit(n.leaf)
		return
	}
	n.children[0].eachLeaf(visit)
	n.children[1].eachLeaf(visit)
}

func (f *Fleet) leafNode(l leaf) *node {
	n := f.copyNode(&node{leaf: l})
	n.fitLeaf()
	return n
}

// fitLeaf sets the count and box of a leaf that is not empty.
func (n *node) fitLeaf() {
	n.count = n.leaf.n
	for d := range dimensions {
		n.fit(d)
	}
	n.fitWeek()
}

func (n *node) fitWeek() {
	if b := n.leaf.legal; b != nil {
		n.mostWeekLeft = slices.Max(b.fullWeekLeft[:b.n])
	}
}

func (n *node) fit(dimension int) {
	low, high, b := &n.low[dimension], &n.high[dimension], n.leaf.block
	switch dimension {
	case byFree:
		*low, *high = span(b.free[:b.n])
	case byDrive:
		*low, *high = span(b.driveLeft[:b.n])
	case byDuty:
		*low, *high = span(b.dutyLeft[:b.n])
	default:
		*low, *high = span(b.rank[:b.n])
	}
}

func span[T Ticks | int16 | uint16](column []T) (_, _ Ticks) {
	low, high := column[0], column[0]
	for _, x := range column[1:] {
		low, high = min(low, x), max(high, x)
	}
	return Ticks(low), Ticks(high)
}

func (n *node) fitChildren() {
	a, b := n.children[0], n.children[1]
	n.count, n.mostWeekLeft = a.count+b.count, max(a.mostWeekLeft, b.mostWeekLeft)
	for d := range dimensions {
		n.low[d], n.high[d] = min(a.low[d], b.low[d]), max(a.high[d], b.high[d])
	}
}

// insert adds a truck below n and returns the subtree's new root.
func (f *Fleet) insert(n *node, r *record) *node {
	if n.isLeaf() && n.count == blockSize {
		n = f.splitLeaf(n)
	}
	if !n.isLeaf() {
		if bit := criticalBit(&n.low, &r.point); bit > n.split {
			alone := f.copyLeaf(f.empty)
			alone.add(r)
			parent := f.copyNode(&node{split: bit, children: [2]*node{n, n}})
			parent.children[bit.of(&r.point)] = f.leafNode(alone)
			parent.fitChildren()
			return parent
		}
	}
	n = f.ownNode(n)
	if n.isLeaf() {
		f.ownLeaf(&n.leaf).add(r)
	} else {
		side := n.split.of(&r.point)
		n.children[side] = f.insert(n.children[side], r)
	}
	n.count++
	n.mostWeekLeft = max(n.mostWeekLeft, r.legal.weekLeft)
	for d, x := range &r.point {
		n.low[d], n.high[d] = min(n.low[d], x), max(n.high[d], x)
	}
	return n
}

// splitLeaf divides a full leaf. Ranks are distinct, so neither half is empty.
func (f *Fleet) splitLeaf(n *node) *node {
	bit := criticalBit(&n.low, &n.high)
	halves := [2]leaf{f.copyLeaf(f.empty), f.copyLeaf(f.empty)}
	records := n.leaf.records(make([]record, 0, blockSize))
	sortByRank(records)
	for i := range records {
		halves[bit.of(&records[i].point)].add(&records[i])
	}
	f.release(n)
	parent := f.copyNode(&node{split: bit, children: [2]*node{f.leafNode(halves[0]), f.leafNode(halves[1])}})
	parent.fitChildren()
	return parent
}

// remove takes out the truck with the given key and slot, and returns the
// subtree's new root, or nil if that was its last truck.
func (f *Fleet) remove(n *node, at *point, slot int) *node {
	if n.count == 1 {
		f.release(n)
		return nil
	}
	n = f.ownNode(n)
	if n.isLeaf() {
		hadMostWeek := n.leaf.legal != nil && n.leaf.legal.fullWeekLeft[slot] == n.mostWeekLeft
		f.ownLeaf(&n.leaf).remove(slot)
		n.count--
		if hadMostWeek {
			n.fitWeek()
		}
		for d, x := range at {
			// The box shrinks only where the truck touched one of two distinct sides.
			if (x == n.low[d]) != (x == n.high[d]) {
				n.fit(d)
			}
		}
		return n
	}
	side := n.split.of(at)
	child, other := f.remove(n.children[side], at, slot), n.children[1-side]
	if child == nil {
		f.release(n)
		return other
	}
	n.children[side] = child
	n.fitChildren()
	if n.count <= mergeAt && child.isLeaf() && other.isLeaf() {
		f.merge(n)
	}
	return n
}

// merge makes one leaf of a node's two.
func (f *Fleet) merge(n *node) {
	records := make([]record, 0, mergeAt)
	for _, child := range n.children {
		records = child.leaf.records(records)
		f.release(child)
	}
	sortByRank(records)
	n.leaf, n.children = f.copyLeaf(f.empty), [2]*node{}
	for i := range records {
		n.leaf.add(&records[i])
	}
}
