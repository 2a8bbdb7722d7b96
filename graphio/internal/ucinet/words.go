package ucinet

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/text"
)

// words divides a file at spaces, commas and equals signs. Quotes keep a label together.
// A copy of it looks ahead.
type words struct {
	rest string
	line int
	// inHeader makes a colon end a word, as in "labels:a,b".
	inHeader bool
}

const dividers = " \t,=\x1a"

// atLineEnd passes over dividers.
func (w *words) atLineEnd() bool {
	w.rest = strings.TrimLeft(w.rest, dividers)
	return w.rest == "" || w.rest[0] == '\n' || w.rest[0] == '\r'
}

// more passes over line ends too.
func (w *words) more() bool {
	for w.atLineEnd() {
		if w.rest == "" {
			return false
		}
		_, w.rest = text.CutLine(w.rest)
		if w.rest != "" {
			w.line++
		}
	}
	return true
}

// next returns "" at the end of the file.
func (w *words) next() (word string) {
	if !w.more() {
		return ""
	}
	if quote := w.rest[:1]; quote == `"` || quote == "'" {
		if end := 1 + strings.IndexAny(w.rest[1:], quote+"\r\n"); end > 0 && w.rest[end:end+1] == quote {
			word, w.rest = w.rest[1:end], w.rest[end+1:]
			return word
		}
	}
	end := strings.IndexAny(w.rest, dividers+"\r\n")
	if end < 0 {
		end = len(w.rest)
	}
	if colon := strings.IndexByte(w.rest[:end], ':'); colon >= 0 && w.inHeader {
		end = colon + 1
	}
	word, w.rest = w.rest[:end], w.rest[end:]
	return word
}

// keyword returns the next word in lower case and without its colon.
func (w *words) keyword() string {
	w.inHeader = true
	word := w.next()
	w.inHeader = false
	if !w.atLineEnd() && w.rest[0] == ':' {
		w.rest = w.rest[1:]
	}
	return strings.TrimSuffix(strings.ToLower(word), ":")
}

// accept passes over the next word if it is this keyword.
func (w *words) accept(keyword string) bool {
	ahead := *w
	if ahead.keyword() != keyword {
		return false
	}
	*w = ahead
	return true
}
