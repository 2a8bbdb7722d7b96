package xlsx

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/modmax/modmax/internal/lazy"
)

// style is what the format of a number says of its meaning.
type style struct {
	isDate, isTime bool
	// digits is the width to which zeros pad a number, as in the format 000.
	digits int
}

func (b *book) readStyles(part string) error {
	custom := map[string]style{}
	return b.walk(part, func(e *element) error {
		id := e.attribute("numFmtId")
		switch {
		case e.opens("numFmt") && e.parent == "numFmts":
			custom[id] = parseFormat(e.attribute("formatCode"))
		case e.opens("xf") && e.parent == "cellXfs":
			s, isCustom := custom[id]
			if !isCustom {
				s = builtInFormat(id)
			}
			b.styles = append(b.styles, s)
		default:
			return nil
		}
		return b.meter.Add(recordBytes + len(id))
	})
}

// builtInFormat follows ECMA-376, 18.8.30. Those from 27 on are East Asian and Thai.
func builtInFormat(id string) style {
	number, _ := strconv.Atoi(id)
	within := func(first, last int) bool { return number >= first && number <= last }
	return style{
		isDate: within(14, 17) || number == 22 || within(27, 31) || within(34, 36) || within(50, 58) || within(71, 74) || number == 77 || number == 81,
		isTime: within(18, 21) || within(32, 33) || number == 45 || number == 47,
	}
}

var (
	elapsed = lazy.Regexp(`\[(h+|m+|s+)\]`)
	// decoration is literal text, padding, a colour, a condition or a locale.
	decoration = lazy.Regexp(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
)

// parseFormat goes by the first section, which is that of positive numbers.
func parseFormat(code string) style {
	const longest = 255
	code = strings.ToLower(code[:min(len(code), longest)])
	if elapsed().MatchString(code) {
		return style{}
	}
	section, _, _ := strings.Cut(decoration().ReplaceAllString(code, ""), ";")
	section = strings.TrimSpace(section)
	isTime := strings.ContainsAny(section, "hs")
	switch zeros := strings.TrimLeft(section, "#"); {
	case strings.ContainsAny(section, "yd"), strings.Contains(section, "m") && !isTime:
		return style{isDate: true}
	case strings.Trim(zeros, "0") == "" && !strings.Contains(code, `"`):
		return style{digits: len(zeros)}
	}
	return style{isTime: isTime}
}

// isoDate spells a count of days. It declines one that Excel cannot show as a date.
func (s style) isoDate(days float64, from1904 bool) (spelled string, ok bool) {
	const (
		lastDay = 2_958_465
		// Excel counts a 29 February 1900, which never was.
		falseLeapDay = 60
		clock        = "15:04:05.999"
	)
	if !(days >= 0 && days < lastDay+1) {
		return "", false
	}
	whole, fraction := math.Modf(days)
	start := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case from1904:
		start = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	case whole == falseLeapDay:
		return "", false
	case whole < falseLeapDay:
		whole++
	}
	sinceMidnight := time.Duration(math.Round(fraction*24*60*60*1000)) * time.Millisecond
	moment := start.AddDate(0, 0, int(whole)).Add(sinceMidnight)
	switch {
	case s.isTime && days < 1:
		return moment.Format(clock), true
	case sinceMidnight == 0:
		return moment.Format(time.DateOnly), true
	}
	return moment.Format(time.DateOnly + "T" + clock), true
}
