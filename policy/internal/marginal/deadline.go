package marginal

import "time"

// deadline ends a decision's work before its time is up. The work asks between short
// stretches, and is stopped once the longest usual stretch might no longer fit.
// The methods of a nil *deadline read no clock and never stop anything.
type deadline struct {
	now   func() time.Duration
	limit time.Duration
	// reserve follows the longest stretch of recent decisions. It at most doubles,
	// so that one interruption by the system does not stop the next decisions' work.
	reserve time.Duration

	began, asked time.Duration // readings of the clock in this decision
	longest      time.Duration // of its stretches
}

func newDeadline(limit time.Duration, now func() time.Duration) *deadline {
	if limit == 0 {
		return nil
	}
	return &deadline{now: now, limit: limit, reserve: limit / 8}
}

// begin starts a decision.
func (d *deadline) begin() {
	if d == nil {
		return
	}
	if d.longest > d.reserve {
		d.reserve = min(d.longest, 2*d.reserve+1)
	} else {
		d.reserve -= d.reserve / 512
	}
	d.began = d.now()
	d.asked, d.longest = d.began, 0
}

// near reports whether the work must stop now.
func (d *deadline) near() bool { return d != nil && d.left() <= 0 }

// allows reports whether another future is likely to end in time, judging by those
// that this decision has played.
func (d *deadline) allows(played int) bool {
	if d == nil {
		return true
	}
	left := d.left()
	return left > 0 && (played == 0 || left > (d.asked-d.began)/time.Duration(played))
}

func (d *deadline) left() time.Duration {
	now := d.now()
	d.asked, d.longest = now, max(d.longest, now-d.asked)
	return d.limit - d.reserve - (now - d.began)
}
