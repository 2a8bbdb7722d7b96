package pipe

import (
	"sync"

	"github.com/modmax/modmax/graphio"
)

// source is a graph as it was sent. It is read when a command first asks for it, so that a fault in it is an error
// of that command, and then serves every call for which it is kept.
type source struct {
	heading []byte
	arrays  [][]byte
	// read is the reader for this kind of heading.
	read func(heading []byte, arrays [][]byte) (*graphio.Input, error)
	// isComplete is set once the graph is kept, after which it takes no more arrays.
	isComplete bool

	once   sync.Once
	result *graphio.Input
	err    error
}

// input returns a copy, whose fields a call may change. The graph in it is immutable.
func (s *source) input() (*graphio.Input, error) {
	s.once.Do(func() {
		arrays := s.arrays
		// What the graph does not share is garbage from here on.
		s.arrays = nil
		s.result, s.err = s.read(s.heading, arrays)
	})
	if s.err != nil {
		return nil, s.err
	}
	return new(*s.result), nil
}
