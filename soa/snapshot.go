package soa

import "slices"

// Snapshot returns an independent copy. The two fleets share every block until
// one of them writes to it. The snapshot of a borrowed fleet is a full copy.
func (f *Fleet) Snapshot() *Fleet {
	child := &Fleet{shared: f.shared, markets: slices.Clone(f.markets)}
	child.shareAll()
	if !f.borrowed {
		f.shareAll()
		return child
	}
	for m := range child.markets {
		child.rebuild(Market(m))
	}
	return child
}

// Borrow makes f, which may be the zero Fleet, a copy-on-write branch of parent.
// Unlike a snapshot it reuses f's memory and leaves the parent as it is, so
// neither allocates; in exchange f is valid only until the parent next changes.
// So the parent may not be f itself, or borrowed from f.
func (f *Fleet) Borrow(parent *Fleet) {
	if f == parent {
		panic("soa: a fleet cannot borrow from itself")
	}
	if f.shared != parent.shared || !f.borrowed {
		// Snapshots may still share what f owned before, so that is not reused.
		f.shared, f.borrowed = parent.shared, true
		f.shareAll()
		// A block for each market is all that a small fleet can ever need.
		const mostInAdvance = 64
		for range min(len(parent.markets), mostInAdvance) {
			f.copyLeaf(f.empty)
		}
	}
	f.leaves.recycle()
	f.nodes.recycle()
	f.markets = append(f.markets[:0], parent.markets...)
	f.freeCounts, f.directory = f.freeCounts[:0], nil
}

// shareAll gives up the right to write to any existing block or node.
func (f *Fleet) shareAll() {
	f.owner = f.owners.Add(1)
	f.leaves, f.nodes = arena[leaf]{}, arena[*node]{}
}

// arena recycles the blocks or nodes that one fleet owns.
type arena[T any] struct {
	all    []T // everything a borrowed fleet has made
	handed int // how much of all has been handed out since the last Borrow
	spare  []T // handed out, then released
}

// take returns a recycled item if there is one. After a recycle they come in the
// order they were made, so a repeated playout finds its blocks still in cache.
func (a *arena[T]) take() (item T, ok bool) {
	if n := len(a.spare); n > 0 {
		item, a.spare = a.spare[n-1], a.spare[:n-1]
		return item, true
	}
	if a.handed < len(a.all) {
		a.handed++
		return a.all[a.handed-1], true
	}
	return item, false
}

func (a *arena[T]) track(item T) {
	a.all = append(a.all, item)
	a.handed++
}

func (a *arena[T]) recycle() { a.handed, a.spare = 0, a.spare[:0] }

// copyLeaf returns a copy that f owns.
func (f *Fleet) copyLeaf(from leaf) leaf {
	l, ok := f.leaves.take()
	if !ok {
		l = newLeaf(&f.config)
		l.owner = f.owner
		if f.borrowed {
			f.leaves.track(l)
		}
	}
	l.copyFrom(from)
	return l
}

// ownLeaf makes *l writable, by copying it if it is shared.
func (f *Fleet) ownLeaf(l *leaf) leaf {
	if l.owner != f.owner {
		*l = f.copyLeaf(*l)
	}
	return *l
}

// copyNode returns a copy that f owns.
func (f *Fleet) copyNode(from *node) *node {
	n, ok := f.nodes.take()
	if !ok {
		n = new(node)
		if f.borrowed {
			f.nodes.track(n)
		}
	}
	*n = *from
	n.owner = f.owner
	return n
}

func (f *Fleet) ownNode(n *node) *node {
	if n.owner != f.owner {
		return f.copyNode(n)
	}
	return n
}

// release takes back a node that has left the tree, with its leaf if it has one.
func (f *Fleet) release(n *node) {
	if n.isLeaf() && n.leaf.owner == f.owner {
		f.leaves.spare = append(f.leaves.spare, n.leaf)
	}
	if n.owner == f.owner {
		f.nodes.spare = append(f.nodes.spare, n)
	}
}
