package stats

import "gonum.org/v1/gonum/stat/distuv"

// TCritical returns the 97.5% point of Student's t with df degrees of freedom. It is
// rounded, since the library's last bits depend on the processor. It is 0 for df < 1:
// a single run has no half-width.
func TCritical(df int) float64 {
	if df < 1 {
		return 0
	}
	return Round(distuv.StudentsT{Sigma: 1, Nu: float64(df)}.Quantile(0.975), 11)
}

// TCriticalReference is TCritical as the reference implementation has it:
// three decimals, and 1.96 above 10 degrees of freedom.
func TCriticalReference(df int) float64 {
	if df > 10 {
		return 1.96
	}
	return Round(TCritical(df), 3)
}
