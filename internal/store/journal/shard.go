package journal

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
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
	if !s.Split() {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Index, s.Count)
}

func (s Shard) valid() bool { return s.Index >= 0 && s.Index < s.Count && s.Count <= MaxShards }

// Split reports whether the shard is a part of a run, and not the whole.
func (s Shard) Split() bool { return s.Count > 0 }

// Stride is the step from one of the shard's cells to the next.
func (s Shard) Stride() int { return max(s.Count, 1) }

// Holds reports whether a cell belongs to the shard.
func (s Shard) Holds(cell int) bool { return cell%s.Stride() == s.Index }

// Size returns how many of a run's cells the shard holds.
func (s Shard) Size(cells int) int { return (cells - s.Index + s.Stride() - 1) / s.Stride() }

// Identity returns the shard's identity, given that of the whole run.
func (s Shard) Identity(whole folder.Object) folder.Object {
	if !s.Split() {
		return whole
	}
	return append(slices.Clone(whole), folder.Field{Key: shardKey, Value: s.String()})
}
