//go:build purego || !amd64

package engine

import "freightbid/engine/internal/playout"

func (*Model) drawsInAssembly(*phase) bool { return false }

func (*Sampler) drawInAssembly(*playout.Pair, int, uint16) {}
