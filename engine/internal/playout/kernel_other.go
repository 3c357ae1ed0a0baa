//go:build purego || !(amd64 || arm64)

package playout

import "freightbid/soa"

func kernelsFor(soa.Kernel) kernels { return scalarKernels() }
