package text

import (
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

var entity = regexp.MustCompile(`&#?\w+;`)

// UnescapeEntities reads the strings of GML and Pajek. Unlike in HTML, an entity
// needs its semicolon and a number means that very character.
func UnescapeEntities(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	return entity.ReplaceAllStringFunc(s, func(spelled string) string {
		if code, err := strconv.ParseInt(spelled[2:len(spelled)-1], 10, 32); spelled[1] == '#' && err == nil {
			return string(rune(code))
		}
		// HTML would find the entity &not at the start of &notes; too.
		if whole := html.UnescapeString(spelled); whole == ";" || !strings.HasSuffix(whole, ";") {
			return whole
		}
		return spelled
	})
}

// EscapeEntities makes s safe between double quotes in GML and XML.
func EscapeEntities(s string, asciiOnly bool) string {
	var out strings.Builder
	for _, r := range s {
		switch name := entityNames[r]; {
		case name != "":
			out.WriteString(name)
		case unicode.IsControl(r) || r > unicode.MaxASCII && asciiOnly:
			fmt.Fprintf(&out, "&#%d;", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

var entityNames = map[rune]string{'&': "&amp;", '"': "&quot;", '<': "&lt;", '>': "&gt;"}
