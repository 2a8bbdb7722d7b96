// Package solvelog writes the log of a call: a line at each change of its phase, its best value or its
// bound, and at the end the time that each engine took.
//
// A log travels in the call's context, as a trace does, since every layer writes to it and none depends on it.
package solvelog

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"
)

// Log is safe for concurrent use. A nil one does nothing.
type Log struct {
	lock  sync.Mutex
	w     io.Writer
	began time.Time
	state state
	// spent has the time of each engine, summed over its threads.
	spent map[string]time.Duration
}

// state is what a line shows. A number that is not known is empty.
type state struct{ phase, best, bound, gap, proved string }

const lineFormat = "%8s  %-24s %15s %15s %9s  %s"

// New writes the heading. A failure to write is ignored, so that it costs no result.
func New(w io.Writer) *Log {
	l := &Log{w: w, began: time.Now(), spent: map[string]time.Duration{}}
	l.write(lineFormat, "seconds", "phase", "best", "bound", "gap", "proved")
	return l
}

type key struct{}

// With returns a context that carries a log.
func With(ctx context.Context, l *Log) context.Context { return context.WithValue(ctx, key{}, l) }

// From returns the log of a context, or nil.
func From(ctx context.Context) *Log {
	l, _ := ctx.Value(key{}).(*Log)
	return l
}

// Quiet returns a context whose engines add their times to the log, but write no lines. It is for parts
// of a call that run side by side.
func Quiet(ctx context.Context) context.Context {
	return context.WithValue(ctx, quietKey{}, true)
}

type quietKey struct{}

func (l *Log) write(format string, arguments ...any) {
	_, _ = io.WriteString(l.w, strings.TrimRight(fmt.Sprintf(format, arguments...), " ")+"\n")
}

// update writes a line if the change shows.
func (l *Log) update(change func(*state)) {
	if l == nil {
		return
	}
	l.lock.Lock()
	defer l.lock.Unlock()
	before := l.state
	change(&l.state)
	now := l.state
	// Beside a value, the count of proofs alone is not worth a line: it changes thousands of times a second.
	if now.best != "" {
		before.proved = now.proved
	}
	if now != before {
		seconds := fmt.Sprintf("%.2f", time.Since(l.began).Seconds())
		l.write(lineFormat, seconds, now.phase, now.best, now.bound, now.gap, now.proved)
	}
}

// Phase says what the call does from now on.
func Phase(ctx context.Context, name string) {
	if ctx.Value(quietKey{}) == nil {
		From(ctx).update(func(s *state) { s.phase = name })
	}
}

// Time counts the time until stop is called as that of an engine.
func Time(ctx context.Context, engine string) (stop func()) {
	l := From(ctx)
	if l == nil {
		return func() {}
	}
	began := time.Now()
	return func() {
		l.lock.Lock()
		defer l.lock.Unlock()
		l.spent[engine] += time.Since(began)
	}
}

// Enter is Phase and Time for a phase that is all one engine's.
func Enter(ctx context.Context, engine string) (leave func()) {
	Phase(ctx, engine)
	return Time(ctx, engine)
}

// Numbers are those of a line. Best and Bound are NaN where there is none, and Total is 0.
type Numbers struct {
	Best, Bound, Gap float64
	Proved, Total    int
}

// Show says where the call stands.
func (l *Log) Show(n Numbers) {
	l.update(func(s *state) { *s = n.in(s.phase) })
}

func (n Numbers) in(phase string) state {
	s := state{phase: phase}
	if !math.IsNaN(n.Best) {
		s.best = fmt.Sprintf("%.9g", n.Best)
	}
	if !math.IsNaN(n.Bound) {
		s.bound = fmt.Sprintf("%.9g", n.Bound)
		s.gap = fmt.Sprintf("%.4f%%", 100*n.Gap)
	}
	if n.Total > 0 {
		s.proved = fmt.Sprintf("%d/%d", n.Proved, n.Total)
	}
	return s
}

// Finish writes a last line with the call's status as its phase, and then the engines, the slowest first.
func (l *Log) Finish(status string, n Numbers) {
	if l == nil {
		return
	}
	l.update(func(s *state) { *s = n.in(status) })
	l.lock.Lock()
	defer l.lock.Unlock()
	engines := slices.SortedFunc(maps.Keys(l.spent), func(a, b string) int {
		return cmp.Or(cmp.Compare(l.spent[b], l.spent[a]), cmp.Compare(a, b))
	})
	l.write("%8s  %s", "seconds", "engine")
	for _, engine := range engines {
		l.write("%8.2f  %s", l.spent[engine].Seconds(), engine)
	}
}
