package road

import "freightbid/soa"

// query asks which gaps could take a load. A gap that it leaves out cannot, under any
// legal schedule. Times count from hour, and rank (internal/kernelgen/road.go) reads it.
type query struct {
	hour                              int32
	east, north, northEast, southEast uint16
	localMiles, reach                 uint16
	now, pickupFrom, pickupBy         uint16
	// weekNeeded is the work after the empty miles, or zero if a restart fits on the haul.
	weekNeeded uint16
	// dueFrom leaves out the gaps whose next pickup window closes before it.
	dueFrom uint16
	// These leave out the gaps of a block up to the last one found.
	lastRank, nextRank, nextSlot uint16
}

func (p *Plan) queryFor(job *soa.Job, dueFrom soa.Hours) query {
	const farAhead = laneNever / 2
	rests := soa.Hours(0)
	if p.Rules.FMCSA && job.Linehaul > 0 {
		rests = soa.Rest * soa.Hours((job.Linehaul.Ticks()-1)/soa.DriveLimit.Ticks())
	}
	hauled := job.Loading + job.Linehaul
	pickupBy := inMiles(min(job.PickupLatest, job.DeliveryLatest-hauled-rests)) + slack
	hour := max(inMiles(p.now), pickupBy-farAhead) - restart
	at := p.points[job.Origin]
	q := query{
		hour: hour, east: at[0], north: at[1], northEast: at[2], southEast: at[3],
		localMiles: inLane(int32(min(p.Atlas.places[job.Origin].localMiles, laneNever))), reach: inLane(int32(min(p.Reach, farAhead)) + slack),
		now: inLane(inMiles(p.now) - hour), pickupFrom: inLane(inMiles(job.PickupEarliest) - hour), pickupBy: inLane(pickupBy - hour),
		dueFrom: min(inLane(inMiles(dueFrom)-hour), laneNever-1),
	}
	if job.Linehaul > 0 && job.PickupEarliest+hauled+max(rests-soa.Rest, 0)+soa.Restart > job.DeliveryLatest {
		q.weekNeeded = inLane(inMiles(hauled))
	}
	return q
}

// hit is a kernel's answer: the least rank in a block, above its slot.
type hit uint32

// finder lists the gaps that a query admits, by rising rank. A rank grows with the
// miles from the gap to the pickup, so the nearest leaves are enough for the first few.
type finder struct {
	*index
	query
	kernel soa.Kernel
	// queue holds nodes by the least rank in them, and each scanned block by its next gap.
	queue heap
	last  address
	scans int
}

const isNode = 1 << 32

func (f *finder) start(x *index, q query, kernel soa.Kernel) {
	f.index, f.query, f.kernel, f.queue, f.last, f.scans = x, q, kernel, append(f.queue[:0], isNode), 0, 0
}

// next returns the next gap, unless its rank is above a limit or it would take the query
// past a number of scans.
func (f *finder) next(limit, scans int) address {
	if f.last != 0 {
		f.scan(f.last.block(), f.lastRank, uint16(f.last.slot())+1)
		f.last = 0
	}
	for len(f.queue) > 0 && int(f.queue[0]>>48) <= limit {
		top := f.queue.pop()
		if top&isNode == 0 {
			f.lastRank, f.last = uint16(top>>48), address(uint32(top))
			return f.last
		}
		if f.scans < scans {
			f.descend(int32(uint32(top)), uint16(top>>48), scans)
		}
	}
	return 0
}

func (f *finder) descend(i int32, rank uint16, scans int) {
	at := point{f.east, f.north, f.northEast, f.southEast}
	n := f.nodes.at(i)
	for !n.leaf {
		near, far := n.child, n.child+1
		if at[n.axis] >= n.cut {
			near, far = far, near
		}
		if miles := apart(at[n.axis], n.cut); miles <= f.reach {
			f.queue.push(max(uint64(rank), min(uint64(miles)*rankPerMile, worstRank))<<48 | isNode | uint64(far))
		}
		n = f.nodes.at(near)
	}
	// Of a crowded leaf's further blocks, only those with a hit count. Otherwise its busy trucks
	// would hide the free ones.
	for b := n.child; b != 0 && f.scans < scans; b = f.blocks.at(b).next {
		if f.scan(b, 0, 0) || b == n.child {
			f.scans++
		}
	}
}

func (f *finder) scan(b int32, rank, slot uint16) (found bool) {
	f.lastRank, f.nextRank, f.nextSlot = rank, rank+1, slot
	h := scan(f.kernel, f.blocks.at(b), &f.query)
	if found = h>>16 < missed; found {
		f.queue.push(uint64(h>>16)<<48 | uint64(addressOf(b, int(h&laneNever))))
	}
	return found
}

// scanScalar is the Go equivalent of the vector scans.
func scanScalar(b *block, q *query) hit {
	best, freeBy := hit(missed<<16), q.hour+int32(q.pickupBy)
	for i, free := range b.free[:b.n] {
		if free <= freeBy {
			rank := q.rank(free, int32(b.east[i]), int32(b.north[i]), int32(b.northEast[i]), int32(b.southEast[i]),
				int32(b.shiftLeft[i]), int32(b.weekLeft[i]), int32(b.span[i]), int32(b.empty[i]), int32(i))
			best = min(best, hit(rank)<<16|hit(i))
		}
	}
	return best
}

func when(condition bool, then, otherwise int32) int32 {
	if condition {
		return then
	}
	return otherwise
}

// heap is a binary heap, with the least at the top. container/heap would box each key.
type heap []uint64

func (h *heap) push(key uint64) {
	keys := append(*h, key)
	i := len(keys) - 1
	for ; i > 0 && keys[(i-1)/2] > key; i = (i - 1) / 2 {
		keys[i] = keys[(i-1)/2]
	}
	keys[i], *h = key, keys
}

func (h *heap) pop() uint64 {
	keys, n := *h, len(*h)-1
	top, key, i := keys[0], keys[n], 0
	for child := 1; child < n; child = 2*i + 1 {
		if keys[child+1] < keys[child] {
			child++
		}
		if keys[child] >= key {
			break
		}
		keys[i], i = keys[child], child
	}
	keys[i], *h = key, keys[:n]
	return top
}
