package modmax

import (
	"errors"

	"github.com/modmax/modmax/heuristics"
	"github.com/modmax/modmax/internal/memory"
	"github.com/modmax/modmax/internal/message"
	"github.com/modmax/modmax/mip/highs"
)

// Message is an error or a notice as data. It has a Kind, and Parts that give its text. A part has plain Text, or
// else Settings: options that are to be given together, each with the name of its field as Option, such as
// "Options.Source", and perhaps a Value. A program can so act on the kind, and name the options in its own way.
//
// The kind of an error is one of these, and later releases may add others:
//
//	input        a graph or a partition is at fault
//	ambiguous    a file can be read in several ways, and the settings choose one
//	option       an option has a value that it cannot have
//	conflict     options exclude each other
//	rejected     a certificate is not for the given partition or resolution
//	unavailable  HiGHS cannot be loaded
//	memory       the work does not fit in memory
//	failure      anything else
//
// That of a notice is "no-effect" for an option that had none, and otherwise "remark".
type Message = message.Message

// Error is an error with a Message, which errors.As finds. MessageOf also has the words that were put around it.
type Error = message.Error

// MessageOf returns an error of any package of this module as data, however it has been wrapped. err must not be nil.
func MessageOf(err error) Message {
	m := message.Of(err)
	_, isShortage := errors.AsType[memory.Shortage](err)
	switch {
	case isShortage:
		m.Kind = message.OutOfMemory
	case errors.Is(err, highs.ErrUnavailable):
		m.Kind = message.Unavailable
	case errors.Is(err, heuristics.ErrObjective):
		m.Kind = message.Conflict
	case m.Kind == "":
		m.Kind = message.Failure
	}
	return m
}

// field names one of Options in a message.
func field(name string) message.Setting { return message.Setting{Option: "Options." + name} }
