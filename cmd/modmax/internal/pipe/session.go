package pipe

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/modmax/modmax/internal/message"
)

// ErrOver says that no more calls will come, though nothing went wrong.
var ErrOver = errors.New("the session is over")

// Session is the program's end of the pipe.
type Session struct {
	ctx   context.Context
	out   sender
	tasks tasks
	// calls has those whose inputs are complete.
	calls chan *Call
	// fault gets the error with which the front end broke the protocol.
	fault chan error
}

type greeting struct {
	Version int `json:"version"`
}

// Open begins to read calls. When the front end has gone, it ends the running call's context and calls orphaned.
func Open(ctx context.Context, from io.Reader, to io.Writer, orphaned func()) *Session {
	ctx, cancel := context.WithCancel(ctx)
	s := &Session{
		ctx:   ctx,
		out:   sender{to: bufio.NewWriterSize(to, bufferSize)},
		calls: make(chan *Call),
		fault: make(chan error, 1),
	}
	// If this fails, the input ends too.
	_ = s.out.sendJSON(kindVersion, greeting{Version})
	go func() {
		defer cancel()
		err := s.listen(bufio.NewReaderSize(from, bufferSize))
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			orphaned()
		} else if !errors.Is(err, ErrOver) {
			s.fault <- err
		}
	}()
	go func() {
		// The end of the input is not enough, since a fork of the parent may hold the pipe open.
		if awaitParent(ctx) {
			cancel()
			orphaned()
		}
	}()
	return s
}

// Next waits for a call. It returns ErrOver if the session's context ends or expired fires first, which may be nil.
// Any other error is a fault of the front end, for Refuse.
func (s *Session) Next(expired <-chan time.Time) (*Call, error) {
	if s.ctx.Err() == nil {
		select {
		case call := <-s.calls:
			return call, nil
		case <-s.ctx.Done():
		case <-expired:
		}
	}
	select {
	case err := <-s.fault:
		return nil, err
	default:
		return nil, ErrOver
	}
}

// Refuse ends the call that the front end was sending. If it cannot, no one is left to tell.
func (s *Session) Refuse(status int, cause message.Message) {
	_ = s.out.sendJSON(kindError, encodeMessage(cause))
	_ = s.out.sendJSON(kindEnd, ending{status})
}

// Close tells the front end, if that still listens, that this process begins no more calls.
func (s *Session) Close() { _ = s.out.send(kindFarewell, nil) }

// listen reads frames until one cannot be read or taken.
func (s *Session) listen(from io.Reader) error {
	if err := checkVersion(from); err != nil {
		return err
	}
	l := listener{session: s, kept: map[uint64]*source{}, stop: func() {}}
	for {
		f, err := readFrame(from)
		if err != nil {
			return err
		}
		if err := l.take(f); err != nil {
			return err
		}
	}
}

func checkVersion(from io.Reader) error {
	f, err := readFrame(from)
	if err != nil {
		return err
	}
	// A later version may have more fields, and must still be told by its number.
	var theirs greeting
	if f.kind != kindVersion || json.Unmarshal(f.content, &theirs) != nil {
		return errors.New("the first frame must give the version of the pipe")
	}
	if theirs.Version != Version {
		return fmt.Errorf("the package has version %d of the pipe, and its program version %d; "+
			"restart the session, or install the package again", theirs.Version, Version)
	}
	return nil
}

// listener has what only the goroutine that reads frames may touch.
type listener struct {
	session *Session
	kept    map[uint64]*source
	// next is the call whose inputs are coming in, or nil.
	next *Call
	// stop ends the context of the last call that was run.
	stop context.CancelFunc
}

func (l *listener) take(f frame) error {
	switch f.kind {
	case kindStop:
		l.stop()
		return nil
	case kindAnswer, kindFailure:
		return l.session.tasks.answer(f)
	case kindForget:
		number, _, err := f.numbered()
		delete(l.kept, number)
		return err
	}
	if l.next == nil {
		l.next = &Call{Started: time.Now(), session: l.session}
	}
	switch f.kind {
	case kindKeep:
		return l.keep(f)
	case kindRun:
		return l.run(string(f.content))
	}
	return l.next.addInput(f)
}

// keep stores the next call's graph or, if it has none, gives it one that is stored.
func (l *listener) keep(f frame) error {
	number, _, err := f.numbered()
	if err != nil {
		return err
	}
	if l.next.graph == nil {
		l.next.graph = l.kept[number]
	}
	if l.next.graph == nil {
		return fmt.Errorf("no graph is kept under the number %d", number)
	}
	l.next.graph.isComplete = true
	l.kept[number] = l.next.graph
	return nil
}

func (l *listener) run(directory string) error {
	call := l.next
	l.next = nil
	call.Directory = directory
	call.ctx, call.cancel = context.WithCancel(l.session.ctx)
	l.stop = call.cancel
	select {
	case l.session.calls <- call:
		return nil
	case <-l.session.ctx.Done():
		return ErrOver
	}
}
