package run

import (
	"fmt"
	"strconv"
	"strings"

	"freightbid/internal/fault"
)

// MaxShards is the most parts that a run can be split into.
const MaxShards = 100_000

// Shard is one of Count parts of a run: the cells whose index leaves the remainder
// Index. The zero value is the whole run, unsplit.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	i, n, _ := strings.Cut(text, "/")
	index, badIndex := strconv.Atoi(i)
	count, badCount := strconv.Atoi(n)
	if s := (Shard{index, count}); badIndex == nil && badCount == nil && s.valid() {
		return s, nil
	}
	return Shard{}, fault.Inputf("expected I/N, such as 0/4, with N from 1 to %d and I from 0 to N-1", MaxShards)
}

// String returns I/N, or nothing for the whole run.
func (s Shard) String() string {
	if !s.split() {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

func (s Shard) valid() bool { return s.Index >= 0 && s.Index < s.Count && s.Count <= MaxShards }

func (s Shard) split() bool { return s.Count > 0 }

func (s Shard) stride() int { return max(s.Count, 1) }

func (s Shard) holds(cell int) bool { return cell%s.stride() == s.Index }

// size returns how many of a run's cells the shard holds.
func (s Shard) size(cells int) int { return (cells - s.Index + s.stride() - 1) / s.stride() }
