package road

// table is a list of rows that a branch can borrow. A branch copies a row when it first
// writes to it, so borrowing takes time for the rows last written, and none for the rest.
type table[T any] struct {
	rows []*T // of a branch: the lender's

	// These are nil but in a branch.
	own     []*T // by row; nil where the lender's holds
	written []int32
	spare   []*T
	size    int32
}

func (t *table[T]) at(i int32) *T {
	if t.own != nil && t.own[i] != nil {
		return t.own[i]
	}
	return t.rows[i]
}

// edit returns a row to write to, and whether it is a copy that has just been made.
func (t *table[T]) edit(i int32) (row *T, copied bool) {
	if t.own == nil || t.own[i] != nil {
		return t.at(i), false
	}
	row = t.take(i)
	*row = *t.rows[i]
	return row, true
}

func (t *table[T]) add(row T) int32 {
	i := t.size
	t.size++
	if t.own == nil {
		t.rows = append(t.rows, &row)
		return i
	}
	if int(i) == len(t.own) {
		t.own = append(t.own, nil)
	}
	*t.take(i) = row
	return i
}

func (t *table[T]) take(i int32) *T {
	if last := len(t.spare) - 1; last >= 0 {
		t.own[i], t.spare = t.spare[last], t.spare[:last]
	} else {
		t.own[i] = new(T)
	}
	t.written = append(t.written, i)
	return t.own[i]
}

// borrow makes t a branch of a table that is no branch, until that next changes.
func (t *table[T]) borrow(lender *table[T]) {
	for _, i := range t.written {
		t.spare, t.own[i] = append(t.spare, t.own[i]), nil
	}
	t.rows, t.size, t.written = lender.rows, lender.size, t.written[:0]
	t.own = append(t.own, make([]*T, max(int(t.size)+1-len(t.own), 0))...)
}
