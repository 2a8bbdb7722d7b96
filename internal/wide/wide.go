// Package wide has double-double arithmetic (Dekker 1971), for sums whose rounding
// must not depend on the order of their terms.
package wide

import "math"

// Float is the unevaluated sum of two doubles, which gives about 106 bits. The zero
// value is 0.
type Float struct{ high, low float64 }

// Of converts a double.
func Of(x float64) Float { return Float{high: x} }

// exactSum is a + b without error (Knuth's TwoSum).
func exactSum(a, b float64) Float {
	sum := a + b
	fromB := sum - a
	return Float{sum, (a - (sum - fromB)) + (b - fromB)}
}

// Float64 rounds to the nearest double.
func (f Float) Float64() float64 { return f.high + f.low }

// Plus returns f + x. It is the quick way to add up many doubles.
func (f Float) Plus(x float64) Float {
	sum := exactSum(f.high, x)
	return Float{sum.high, sum.low + f.low}
}

// Add returns f + g.
func (f Float) Add(g Float) Float {
	sum := exactSum(f.high, g.high)
	return exactSum(sum.high, sum.low+(f.low+g.low))
}

// Sub returns f − g.
func (f Float) Sub(g Float) Float { return f.Add(Float{-g.high, -g.low}) }

// Mul returns f·g.
func (f Float) Mul(g Float) Float {
	// The conversion keeps the compiler from fusing the product into a later sum.
	product := float64(f.high * g.high)
	lost := math.FMA(f.high, g.high, -product)
	return exactSum(product, lost+(f.high*g.low+f.low*g.high))
}

// Div returns f/g.
func (f Float) Div(g Float) Float {
	quotient := f.Float64() / g.Float64()
	remainder := f.Sub(g.Mul(Of(quotient)))
	return exactSum(quotient, remainder.Float64()/g.Float64())
}
