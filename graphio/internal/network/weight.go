package network

import (
	"math"
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
	"github.com/modmax/modmax/internal/lazy"
)

// DecimalStyle watches how a file writes fractions, since 1,234 can be read in
// two ways.
type DecimalStyle struct {
	// CommaIsDecimal is settled by semicolons as delimiters, or by one weight
	// that allows no other reading.
	CommaIsDecimal bool
	// These are the first weights with a comma and with a point.
	comma, point example
}

type example struct {
	line int
	text string
}

var mayBeThousands = lazy.Regexp(`^[-+]?[1-9][0-9]{0,2},[0-9]{3}$`)

// ParseWeight accepts a finite number.
func (d *DecimalStyle) ParseWeight(line int, field string) (float64, error) {
	weight, ok := text.ParseNumber(field)
	switch {
	case !ok:
		return 0, text.Faultf(line, "the weight %s is not a number", text.Quote(field))
	case math.IsNaN(weight) || math.IsInf(weight, 0):
		return 0, text.Faultf(line, "the weight %s is not a finite number", text.Quote(field))
	case strings.Contains(field, ","):
		d.CommaIsDecimal = d.CommaIsDecimal || !mayBeThousands().MatchString(field)
		if d.comma.text == "" {
			d.comma = example{line, field}
		}
	case d.point.text == "" && strings.Contains(field, "."):
		d.point = example{line, field}
	}
	return weight, nil
}

func (d *DecimalStyle) check() error {
	switch {
	case d.comma.text == "":
		return nil
	case d.point.text != "":
		return text.Faultf(d.comma.line, "the weight %s has a comma, but %s on line %d has a point; write both alike, without separators for thousands",
			text.Quote(d.comma.text), text.Quote(d.point.text), d.point.line)
	case !d.CommaIsDecimal:
		return text.Faultf(d.comma.line, "the comma in the weight %s may mark decimals or thousands; write a point or leave it out",
			text.Quote(d.comma.text))
	}
	return nil
}
