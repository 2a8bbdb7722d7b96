package report

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestABoundInDigitsIsRoundedUpByLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		bound := random.NormFloat64() * math.Pow10(random.IntN(561)-280)
		shown, err := strconv.ParseFloat(inDigits.bound(bound), 64)
		if err != nil || shown < bound || shown > bound+1.1e-11*math.Abs(bound) {
			t.Fatalf("%v is shown as %s", bound, inDigits.bound(bound))
		}
	}
	for bound, want := range map[float64]string{0: "0", 316469: "316469", 1e-300: "1e-300"} {
		if got := inDigits.bound(bound); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestTheDeviationOfHugeValuesIsFinite(t *testing.T) {
	if got := standardDeviation([]float64{0x1p900, 0x2p900, 0x3p900}, 0x3p900); got != 0x1p900 {
		t.Errorf("got %v", got)
	}
}
