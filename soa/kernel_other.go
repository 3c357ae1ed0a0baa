//go:build purego || !(amd64 || arm64)

package soa

func vectorKernels() []Kernel { return nil }

func (Kernel) scan(b *block, q *query) hit { return scanScalar(b, q) }

func (Kernel) scanLegal(b *legalBlock, q *legalQuery) hit { return scanLegalScalar(b, q) }

func (Kernel) scanSoonest(b *block, l *limits) hit { return scanSoonestScalar(b, l) }
