package atomicfile

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"sync"
	"time"
)

const (
	// After an interrupt a reader has this long to take each piece. One that is at
	// work thus still gets the best result so far.
	patience  = time.Second
	pieceSize = 32 << 10
)

// ErrBlocked ends the wait for a reader after the end of a context.
var ErrBlocked = errors.New("interrupted while waiting for a reader")

// Stream is a writer that cannot block for ever once its context has ended.
// After its first error it writes no more.
type Stream struct {
	ctx      context.Context
	w        io.Writer
	mayBlock bool

	mutex sync.Mutex
	err   error
}

// NewStream returns a Stream that writes to w.
func NewStream(ctx context.Context, w io.Writer) *Stream {
	return &Stream{ctx: ctx, w: w, mayBlock: !isRegular(StatOf(w))}
}

func (s *Stream) Write(p []byte) (written int, err error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.err == nil && !s.mayBlock {
		written, s.err = s.w.Write(p)
	}
	for s.err == nil && written < len(p) {
		// A write that is given up outlives this call, so it must not hold p.
		piece := slices.Clone(p[written:min(written+pieceSize, len(p))])
		var n int
		n, s.err = await(s.ctx, func() (int, error) { return s.w.Write(piece) })
		written += n
	}
	return written, s.err
}

// Err returns the first error of Write.
func (s *Stream) Err() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.err
}

// Fill lets fill write, and describes a failure as that of a Target of this name.
func (s *Stream) Fill(name string, fill func(io.Writer) error) error {
	return describe(name, s.fill(fill))
}

// fill gathers small writes, since each piece costs a change of thread.
func (s *Stream) fill(fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(s, pieceSize)
	err := cmp.Or(fill(buffer), buffer.Flush())
	return cmp.Or(s.Err(), err)
}

// Target stands for the regular file that s writes to, in comparisons. If there is
// none, it collides with nothing.
func (s *Stream) Target() Target {
	t := Target{descriptor: noDescriptor, isStream: true}
	if info := StatOf(s.w); isRegular(info) {
		t.info = info
	}
	return t
}

// await leaves a blocked call behind, since no portable way ends one.
func await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	interrupted := ctx.Done()
	var expired <-chan time.Time
	for {
		select {
		case err := <-done:
			return result, err
		case <-interrupted:
			interrupted, expired = nil, time.After(patience)
		case <-expired:
			return none, ErrBlocked
		}
	}
}

func (t Target) writeStream(ctx context.Context, fill func(io.Writer) error) error {
	file, err := await(ctx, t.openStream)
	if err != nil {
		return err
	}
	return cmp.Or(NewStream(ctx, file).fill(fill), file.Close())
}

func (t Target) openStream() (*os.File, error) {
	switch {
	case t.descriptor != noDescriptor:
		return duplicate(t.descriptor, t.name)
	case isRegular(t.info):
		// Another process has it open.
		return os.OpenFile(t.path, os.O_WRONLY|os.O_APPEND, 0)
	}
	return os.OpenFile(t.path, os.O_WRONLY, 0)
}
