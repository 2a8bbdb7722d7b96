package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/modmax/modmax/objective"
)

// notation is how the values of an objective are written for people.
type notation int

const (
	// inDecimals has six places, which suits values that are normalised.
	inDecimals notation = iota
	// inDigits has significant digits, since a sum of weights may be of any size.
	inDigits
)

// significantDigits shows every whole sum that can be proved exactly, and hides the rounding of decimals.
const significantDigits = 12

func notationOf(o objective.Objective) notation {
	if o == objective.Sum {
		return inDigits
	}
	return inDecimals
}

func (n notation) value(x float64) string {
	if n == inDigits {
		return strconv.FormatFloat(x, 'g', significantDigits, 64)
	}
	return fmt.Sprintf("%.6f", x)
}

// gain is never shown as zero unless it is.
func (n notation) gain(x float64) string {
	if n == inDecimals && x > 0 && x < 1e-6 {
		return fmt.Sprintf("%.1e", x)
	}
	return n.value(x)
}

// bound rounds up, so that what is shown is valid too.
func (n notation) bound(x float64) string {
	if n == inDecimals {
		return n.value(math.Ceil(x*1e6) / 1e6)
	}
	// The step is at most one unit of the last digit, and at least a tenth of it.
	step := max(math.Abs(x)*math.Pow10(-significantDigits), math.SmallestNonzeroFloat64)
	for raised := x; ; raised += step {
		text := n.value(raised)
		if shown, _ := strconv.ParseFloat(text, 64); !(shown < x) {
			return text
		}
	}
}
