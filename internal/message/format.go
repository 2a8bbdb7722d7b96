package message

import (
	"fmt"
	"slices"
	"strings"
)

// Settings are options that are to be given together, as an argument of New.
type Settings []Setting

// String names them as a Go program does.
func (s Settings) String() string { return Message{Parts: []Part{{Settings: s}}}.String() }

// New formats as package fmt does, but keeps the options among the arguments as data: each Setting and Settings, and
// those in a Message or an error. If there is such an argument, each verb must take just the next one.
func New(kind Kind, format string, arguments ...any) Message {
	if !slices.ContainsFunc(arguments, isData) {
		return Message{kind, []Part{{Text: fmt.Sprintf(format, arguments...)}}}
	}
	return Message{kind, partsOf(format, arguments)}
}

func isData(argument any) bool {
	switch argument.(type) {
	case Setting, Settings, Message, error:
		return true
	}
	return false
}

func partsOf(format string, arguments []any) (parts []Part) {
	for _, argument := range arguments {
		var piece string
		piece, format = cutAfterVerb(format)
		if !isData(argument) {
			parts = appendParts(parts, Part{Text: fmt.Sprintf(piece, argument)})
			continue
		}
		parts = appendParts(parts, literal(piece[:max(strings.LastIndexByte(piece, '%'), 0)]))
		switch data := argument.(type) {
		case Setting:
			parts = appendParts(parts, Part{Settings: Settings{data}})
		case Settings:
			parts = appendParts(parts, Part{Settings: data})
		case Message:
			parts = appendParts(parts, data.Parts...)
		case error:
			parts = appendParts(parts, Of(data).Parts...)
		}
	}
	return appendParts(parts, literal(format))
}

func literal(format string) Part { return Part{Text: strings.ReplaceAll(format, "%%", "%")} }

// cutAfterVerb divides a format after the first verb that takes an argument.
func cutAfterVerb(format string) (piece, rest string) {
	isInVerb := false
	for i, c := range format {
		switch {
		case c == '%':
			isInVerb = !isInVerb
		case isInVerb && !strings.ContainsRune("+-# .0123456789", c):
			return format[:i+1], format[i+1:]
		}
	}
	return format, ""
}

// appendParts joins neighbouring texts, and leaves out what is empty.
func appendParts(parts []Part, more ...Part) []Part {
	for _, part := range more {
		last := len(parts) - 1
		switch {
		case len(part.Settings) > 0:
			parts = append(parts, part)
		case part.Text == "":
		case last >= 0 && parts[last].Settings == nil:
			parts[last].Text += part.Text
		default:
			parts = append(parts, part)
		}
	}
	return parts
}
