package stats

// RunningMean is [Mean] for values that come one at a time. The zero value is empty.
type RunningMean struct {
	sum   accumulator
	count int
}

// Add records a value.
func (m *RunningMean) Add(x float64) {
	m.sum.add(x)
	m.count++
}

// Count returns the number of values recorded.
func (m *RunningMean) Count() int { return m.count }

// Mean returns their exact mean, rounded once, or 0 for none.
func (m *RunningMean) Mean() float64 { return m.sum.dividedBy(m.count) }
