package crmath

import (
	"math/big"
	"testing"
)

// The other tests trust the math/big functions, so these are checked against
// digits computed with mpmath.
func TestBigFunctionsMatchKnownDigits(t *testing.T) {
	sin := func(x float64) *big.Float { s, _ := bigSincos(x); return s }
	cos := func(x float64) *big.Float { _, c := bigSincos(x); return c }
	for _, c := range []struct {
		got  *big.Float
		want string
	}{
		{bigLog(2), "0.69314718055994530941723212145817656807550013436025525412068001"},
		{bigLog(0.9), "-0.10536051565782627655587821139138998212545723215786606204803819"},
		{bigLog(1e300), "690.77552789821370525790219666051368115065999044149323155039438"},
		{bigExp(1), "2.7182818284590452353602874713526624977572470936999595749669676"},
		{bigExp(-700.5), "5.9801961186397912064121073304951000479807728926414302899101431e-305"},
		{sin(1), "0.84147098480789650665250232163029899962256306079837106567275171"},
		{sin(1e22), "-0.85220084976718880177270589375302936826176215041004365625650933"},
		{cos(-3), "-0.98999249660044545727157279473126130239367909661558832881408593"},
		{cos(0x1.6ac5b262ca1ffp849), "-0.00000000000000000046871659242546276111225828019638843987779147189710837832569777"},
	} {
		want, _, err := big.ParseFloat(c.want, 10, bigPrecision, big.ToNearestEven)
		if err != nil {
			t.Fatal(err)
		}
		if miss := new(big.Float).Sub(c.got, want); miss.MantExp(nil) > want.MantExp(nil)-195 && miss.Sign() != 0 {
			t.Errorf("got %.62g, want %s", c.got, c.want)
		}
	}
}
