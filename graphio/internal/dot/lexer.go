package dot

import (
	"strings"

	"github.com/modmax/modmax/graphio/internal/cursor"
	"github.com/modmax/modmax/graphio/internal/text"
)

// token is a mark of punctuation, which stands for itself, or one of these.
type token int

const (
	endOfFile token = -1 - iota
	identifier
	keyword
	undirectedEdge
	directedEdge
)

var keywords = []string{"node", "edge", "graph", "digraph", "subgraph", "strict"}

var (
	space      = cursor.Only(" \t\r\n\f\v\x1a")
	restOfLine = cursor.Except("\r\n")
	notStar    = cursor.Except("*")
	digits     = cursor.Only("0123456789")
	inQuotes   = cursor.Except("\"\\\r")
	inHTML     = cursor.Except("<>")
	inName     = func() *cursor.Set {
		set := cursor.Only("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
		for b := 0x80; b < len(set); b++ {
			set[b] = true
		}
		return set
	}()
)

// lexer holds the token that the parser has yet to take.
type lexer struct {
	*cursor.Cursor
	token token
	line  int
	// spelled is an identifier without its quotes, a keyword in lower case, or the mark.
	spelled []byte
}

// text is valid until advance.
func (l *lexer) text() string { return cursor.View(l.spelled) }

func (l *lexer) isKeyword(word string) bool { return l.token == keyword && l.text() == word }

// accept takes the token if it is of this kind.
func (l *lexer) accept(t token) bool {
	if l.token != t {
		return false
	}
	l.advance()
	return true
}

func (l *lexer) expect(mark token) {
	if !l.accept(mark) {
		l.expected(string(rune(mark)))
	}
}

func (l *lexer) expected(what string) {
	if l.token == endOfFile {
		l.fail(text.Faultf(l.line, "the file is cut short: expected %s", what))
	} else {
		l.fail(text.Faultf(l.line, "this is not valid DOT: expected %s, but found %s", what, text.Quote(l.text())))
	}
}

// fail ends the tokens, if err is not nil.
func (l *lexer) fail(err error) {
	if err != nil {
		l.Fail(err)
		l.token = endOfFile
	}
}

func (l *lexer) advance() {
	l.skipSpace()
	l.token, l.line, l.spelled = identifier, l.Line(), l.spelled[:0]
	switch b := l.Peek(); {
	case b == cursor.End:
		l.token = endOfFile
	case b == '"':
		l.readQuoted()
	case b == '<':
		l.readHTML()
	case b == '-' || b == '.' || digits[b]:
		l.readNumeralOrEdge()
	case inName[b]:
		l.readName()
	default:
		l.token, l.spelled = token(b), append(l.spelled, byte(l.Next()))
	}
	l.fail(l.Err())
}

// skipSpace passes comments too, and the lines that a C preprocessor leaves.
func (l *lexer) skipSpace() {
	for {
		l.Pass(space)
		switch {
		case l.Accept('#'):
			l.Pass(restOfLine)
		case !l.Accept('/'):
			return
		case l.Accept('/'):
			l.Pass(restOfLine)
		case l.Accept('*'):
			l.skipComment()
		default:
			l.Failf(`this is not valid DOT: a name with "/" needs quotation marks`)
		}
	}
}

func (l *lexer) skipComment() {
	line := l.Line()
	for l.Pass(notStar); l.Accept('*'); l.Pass(notStar) {
		if l.Accept('/') {
			return
		}
	}
	l.Fail(text.Faultf(line, "a comment is never closed"))
}

func (l *lexer) readName() {
	l.spelled = l.Append(l.spelled, inName)
	for _, word := range keywords {
		if len(word) == len(l.spelled) && strings.EqualFold(word, l.text()) {
			l.token, l.spelled = keyword, append(l.spelled[:0], word...)
		}
	}
}

func (l *lexer) readNumeralOrEdge() {
	if l.Accept('-') {
		l.spelled = append(l.spelled, '-')
		switch {
		case l.Accept('-'):
			l.token, l.spelled = undirectedEdge, append(l.spelled, '-')
			return
		case l.Accept('>'):
			l.token, l.spelled = directedEdge, append(l.spelled, '>')
			return
		}
	}
	l.spelled = l.Append(l.spelled, digits)
	if l.Accept('.') {
		l.spelled = l.Append(append(l.spelled, '.'), digits)
	}
	// Graphviz would warn, and split 1a into two vertices.
	next := l.Peek()
	if next == '.' || next != cursor.End && inName[next] || strings.Trim(l.text(), "-.") == "" {
		l.Failf("this is not valid DOT: %s is no number; put the name or value in quotation marks", text.Quote(string(l.Append(l.spelled, inName))))
	}
}

// readQuoted joins the strings that have + between them.
func (l *lexer) readQuoted() {
	for l.Accept('"') {
		l.readString()
		l.skipSpace()
		if !l.Accept('+') {
			return
		}
		l.skipSpace()
	}
	l.Failf("this is not valid DOT: expected a string in quotation marks after +")
}

// readString knows two escapes: \" is a quotation mark, and a backslash at the end of a line
// continues it. All other backslashes are part of the string.
func (l *lexer) readString() {
	line := l.Line()
	for {
		l.spelled = l.Append(l.spelled, inQuotes)
		switch {
		case l.Accept('"'):
			return
		case l.acceptLineEnd():
			l.spelled = append(l.spelled, '\n')
		case !l.Accept('\\'):
			l.Fail(text.Faultf(line, "a quotation mark is never closed"))
			return
		case l.Accept('"'):
			l.spelled = append(l.spelled, '"')
		case l.Accept('\\'):
			l.spelled = append(l.spelled, `\\`...)
		case !l.acceptLineEnd():
			l.spelled = append(l.spelled, '\\')
		}
	}
}

func (l *lexer) acceptLineEnd() bool {
	hasReturn := l.Accept('\r')
	return l.Accept('\n') || hasReturn
}

// readHTML takes what lies between a matched pair of angle brackets.
func (l *lexer) readHTML() {
	l.Next()
	for depth := 1; ; {
		l.spelled = l.Append(l.spelled, inHTML)
		b := l.Next()
		switch b {
		case '<':
			depth++
		case '>':
			depth--
		default:
			l.Fail(text.Faultf(l.line, "a < is never closed"))
			return
		}
		if depth == 0 {
			return
		}
		l.spelled = append(l.spelled, byte(b))
	}
}
