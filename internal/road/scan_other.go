//go:build purego || !(amd64 || arm64)

package road

import "freightbid/soa"

func scan(_ soa.Kernel, b *block, q *query) hit { return scanScalar(b, q) }
