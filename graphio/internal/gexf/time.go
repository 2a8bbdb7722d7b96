package gexf

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/modmax/modmax/graphio/internal/xmlgraph"
	"github.com/modmax/modmax/graphio/internal/xmlscan"
)

// period returns when the value that starts here holds. A missing bound is infinite.
func period(s *xmlscan.Scanner) xmlgraph.Period {
	stamp := s.Get("timestamp")
	start, end := cmp.Or(stamp, s.Get("start"), s.Get("startopen")), cmp.Or(stamp, s.Get("end"), s.Get("endopen"))
	if start == "" && end == "" {
		return xmlgraph.Timeless
	}
	return xmlgraph.Period{Start: parseTime(cmp.Or(start, "-Inf")), End: parseTime(cmp.Or(end, "Inf"))}
}

// The forms of xsd:date and xsd:dateTime, and Python's. Seconds may have a fraction.
var dateLayouts = []string{
	time.DateOnly, "2006-01-02T15:04:05", time.RFC3339, "2006-01-02Z07:00", time.DateTime, "2006-01-02 15:04:05Z07:00",
}

// parseTime returns a number as it is, a date in seconds, and NaN for anything else.
func parseTime(spelled string) float64 {
	spelled = strings.TrimSpace(spelled)
	if len(spelled) >= len(time.DateOnly) && spelled[4] == '-' {
		for _, layout := range dateLayouts {
			if date, err := time.Parse(layout, spelled); err == nil {
				return float64(date.Unix()) + float64(date.Nanosecond())/1e9
			}
		}
	}
	number, err := strconv.ParseFloat(spelled, 64)
	if err != nil {
		return math.NaN()
	}
	return number
}
