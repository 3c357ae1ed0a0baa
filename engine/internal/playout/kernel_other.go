//go:build purego || !(amd64 || arm64)

package playout

import "freightbid/soa"

func kernelFor(soa.Kernel) kernel { return scalarKernel() }
