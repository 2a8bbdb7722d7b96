package cnts

import (
	"math"
	"strings"
)

// Prioritizers names the ways to rank merges.
var Prioritizers = []string{"DeltaQ", "MinDeg", "MinSize", "Sig", "WT", "MinDegQ", "MinSizeQ", "SigQ", "WTQ"}

// extent is a community's degree sum and number of vertices.
type extent struct{ degree, size float64 }

// prioritizer divides a merge's gain by a function of the two communities. The
// forms that end in Q raise that divisor to the power 1 − Q.
type prioritizer struct {
	divisor func(a, b extent) float64
	fades   bool
}

var divisors = map[string]func(a, b extent) float64{
	"delta":   func(_, _ extent) float64 { return 1 },
	"mindeg":  func(a, b extent) float64 { return min(a.degree, b.degree) },
	"minsize": func(a, b extent) float64 { return min(a.size, b.size) },
	"sig":     func(a, b extent) float64 { return math.Sqrt(a.degree) * math.Sqrt(b.degree) },
	"wt":      func(a, b extent) float64 { return max(a.size/b.size, b.size/a.size) },
}

func newPrioritizer(name string) prioritizer {
	stem, fades := strings.CutSuffix(strings.ToLower(name), "q")
	return prioritizer{divisors[stem], fades}
}

// rank returns the logarithm of the priority, which cannot overflow.
func (p prioritizer) rank(gain float64, a, b extent, q float64) float64 {
	exponent := 1.0
	if p.fades {
		exponent -= q
	}
	return math.Log(gain) - exponent*math.Log(p.divisor(a, b))
}
