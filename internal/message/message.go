// Package message holds errors and notices as data, so that each front end can name the options in its own way and
// none need match English. Package modmax exports its types.
package message

import (
	"fmt"
	"strconv"
	"strings"
)

// Kind says what an error or a notice is about.
type Kind string

// The kinds. Package modmax describes them.
const (
	BadInput     Kind = "input"
	Ambiguous    Kind = "ambiguous"
	BadOption    Kind = "option"
	Inapplicable Kind = "inapplicable"
	Conflict     Kind = "conflict"
	Rejected     Kind = "rejected"
	Unavailable  Kind = "unavailable"
	OutOfMemory  Kind = "memory"
	Failure      Kind = "failure"
	Remark       Kind = "remark"
	NoEffect     Kind = "no-effect"
)

// Message is an error or a notice.
type Message struct {
	Kind Kind
	// Parts give the text, one after another.
	Parts []Part
}

// Part is plain text, or else options that are to be given together.
type Part struct {
	Text     string
	Settings []Setting
}

// Setting is an option, perhaps with a value.
type Setting struct {
	// Option is the name of a field, such as "Options.Source".
	Option string
	// Value is a string, an int, true for an option that is only on or off, or nil if no one value is meant.
	Value any
}

// String names the options as a Go program does.
func (m Message) String() string {
	var text strings.Builder
	for _, part := range m.Parts {
		text.WriteString(part.Text)
		for i, setting := range part.Settings {
			if i > 0 {
				text.WriteByte(' ')
			}
			text.WriteString(setting.String())
		}
	}
	return text.String()
}

// String gives the option and its value.
func (s Setting) String() string {
	if s.Value == nil || s.Value == true {
		return s.Option
	}
	return s.Option + " " + argument(fmt.Sprint(s.Value))
}

// argument spells a user's text as the value of a flag, so that no shell expands it when advice is pasted.
func argument(s string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_."
	if s != "" && s[0] != '-' && strings.Trim(s, plain+"-") == "" {
		return s
	}
	if strings.ContainsFunc(s, func(r rune) bool { return !strconv.IsPrint(r) }) {
		s = strings.Trim(strconv.Quote(s), `"`)
	}
	return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}

// Remarks makes a notice of each text, in which no option is named.
func Remarks(texts ...string) (notices []Message) {
	for _, text := range texts {
		notices = append(notices, Message{Remark, []Part{{Text: text}}})
	}
	return notices
}

// Strings returns the text of each.
func Strings(messages []Message) (texts []string) {
	for _, m := range messages {
		texts = append(texts, m.String())
	}
	return texts
}
