//go:build (!amd64 && !arm64) || purego

package marginal

// These builds have only the scalar kernel, so nothing calls these.

const noSIMD = "marginal: this build has no vector code"

func addSIMD(_, _ *vector, _ float32)                                { panic(noSIMD) }
func addTermsSIMD(_, _ *vector, _ *term, _ int)                      { panic(noSIMD) }
func addCountsSIMD(*vector, *[bins]vector, *[bins]int32, float32)    { panic(noSIMD) }
func spreadCountsSIMD(*[bins]vector, *vector, *[bins]int32, float32) { panic(noSIMD) }
func mixSIMD(_, _, _, _ *vector, _, _ float32)                       { panic(noSIMD) }
func activateSIMD(_, _, _, _, _, _ *vector) float32                  { panic(noSIMD) }
func rectifySIMD(_, _, _ *vector)                                    { panic(noSIMD) }
func adamSIMD(_, _, _, _ *vector, _ *adamStep)                       { panic(noSIMD) }
