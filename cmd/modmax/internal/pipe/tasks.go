package pipe

import (
	"context"
	"encoding/binary"
	"errors"
	"sync"
)

// tasks has a channel for each task that is out. No number is used twice in a process, so a late answer to one call
// cannot be taken for an answer to the next.
type tasks struct {
	lock    sync.Mutex
	waiting map[uint64]chan outcome
	last    uint64
}

type outcome struct {
	answer []byte
	err    error
}

// Execute has the front end's executor do a task.
func (c *Call) Execute(ctx context.Context, task []byte) ([]byte, error) {
	number, done := c.session.tasks.add()
	defer c.session.tasks.remove(number)
	content := append(binary.NativeEndian.AppendUint64(nil, number), task...)
	if err := c.session.out.send(kindTask, content); err != nil {
		return nil, err
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case o := <-done:
		return o.answer, o.err
	}
}

func (t *tasks) add() (number uint64, done <-chan outcome) {
	t.lock.Lock()
	defer t.lock.Unlock()
	if t.waiting == nil {
		t.waiting = map[uint64]chan outcome{}
	}
	t.last++
	t.waiting[t.last] = make(chan outcome, 1)
	return t.last, t.waiting[t.last]
}

// remove returns nil for a task that is not out.
func (t *tasks) remove(number uint64) chan<- outcome {
	t.lock.Lock()
	defer t.lock.Unlock()
	done := t.waiting[number]
	delete(t.waiting, number)
	return done
}

// answer takes an answer or a failure.
func (t *tasks) answer(f frame) error {
	number, content, err := f.numbered()
	if err != nil {
		return err
	}
	switch done := t.remove(number); {
	case done == nil:
	case f.kind == kindFailure:
		done <- outcome{err: errors.New(string(content))}
	default:
		done <- outcome{answer: content}
	}
	return nil
}
