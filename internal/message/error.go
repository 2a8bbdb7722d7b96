package message

import (
	"cmp"
	"fmt"
	"strings"
)

// Error is an error with a kind and the options that it concerns.
type Error struct {
	Message
	cause error
}

func (e *Error) Error() string { return e.String() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.cause }

// Errorf is New for an error. It wraps as fmt.Errorf does.
func Errorf(kind Kind, format string, arguments ...any) error {
	cause := fmt.Errorf(format, arguments...)
	return &Error{Message{kind, partsOf(format, arguments)}, cause}
}

// WithKind gives a kind to an error that has none. It returns nil for nil.
func WithKind(kind Kind, err error) error {
	if err == nil {
		return nil
	}
	m := Of(err)
	if m.Kind != "" {
		return err
	}
	return &Error{Message{kind, m.Parts}, err}
}

// Of returns the whole text of an error, with the options of every Error that it wraps. The kind is that of the
// outermost, and is empty if there is none.
func Of(err error) Message {
	var causes []error
	switch e := err.(type) { //nolint:errorlint // Each level of the tree is visited in turn.
	case *Error:
		return e.Message
	case interface{ Unwrap() error }:
		causes = []error{e.Unwrap()}
	case interface{ Unwrap() []error }:
		causes = e.Unwrap()
	}
	// A wrapper has the texts of its causes within its own, in their order.
	var whole Message
	rest := err.Error()
	for _, cause := range causes {
		if cause == nil {
			continue
		}
		inner := Of(cause)
		whole.Kind = cmp.Or(whole.Kind, inner.Kind)
		if before, after, found := strings.Cut(rest, cause.Error()); found {
			whole.Parts = appendParts(whole.Parts, Part{Text: before})
			whole.Parts = appendParts(whole.Parts, inner.Parts...)
			rest = after
		}
	}
	whole.Parts = appendParts(whole.Parts, Part{Text: rest})
	return whole
}
