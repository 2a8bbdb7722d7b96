package main

import (
	"context"
	"errors"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/modmax/modmax"
	"github.com/modmax/modmax/cmd/modmax/internal/pipe"
	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/mip"
)

// pipeFlag, as the only argument, has the program serve a front end.
const pipeFlag = "--pipe"

const (
	// idleLimit ends a process that gets no further call. After so long a pause, a new start is not noticed.
	idleLimit = 10 * time.Second
	// orphanGrace lets a run whose caller has gone write a last checkpoint.
	orphanGrace = 500 * time.Millisecond
)

func isServing(arguments []string) bool { return slices.Equal(arguments, []string{pipeFlag}) }

// serve runs the calls of a front end, one after another.
func serve(ctx context.Context, from io.Reader, to io.Writer) int {
	session := pipe.Open(ctx, from, to, leaveSoon)
	defer session.Close()
	collector := noteCollector()
	// The first call has no limit, or a front end could start processes for ever and get no answer.
	var idle <-chan time.Time
	for {
		call, err := session.Next(idle)
		if errors.Is(err, pipe.ErrOver) {
			return 0
		}
		if err != nil {
			session.Refuse(exitUsage, messageOf(err, exitUsage))
			return exitUsage
		}
		goroutines := runtime.NumGoroutine()
		status := runCall(call)
		// A call that was stopped may have given up a read or a write that still blocks.
		mayStay := call.Context().Err() == nil && call.Directory != "" && leaveDirectory(call.Directory)
		if call.End(status) != nil || !mayStay {
			return 0
		}
		// Nor may a solver that has outrun its time limit go on beside the next call.
		if !goroutinesFallTo(goroutines) {
			return 0
		}
		collector.restore()
		idle = time.After(idleLimit)
	}
}

// runCall has an app of its own, so that no flag keeps a value.
func runCall(call *pipe.Call) (status int) {
	if call.Directory != "" {
		if err := os.Chdir(call.Directory); err != nil {
			_ = call.SendError(modmax.MessageOf(err))
			return exitFailure
		}
	}
	if slices.Equal(call.Arguments, []string{"work"}) {
		return work(call)
	}
	// Standard input carries frames, and so is empty to a command.
	a := &app{stdin: strings.NewReader(""), started: call.Started, pipe: call}
	// With nil, cobra would take the arguments of the process.
	arguments := append([]string{}, call.Arguments...)
	return a.run(call.Context(), arguments, call.Stdout(), io.Discard)
}

// work does one task of an executor.
func work(call *pipe.Call) (status int) {
	answer, err := mip.Work(call.Context(), call.Task)
	if err == nil {
		_, err = call.Stdout().Write(answer)
	}
	if err != nil {
		_ = call.SendError(modmax.MessageOf(err))
		return exitFailure
	}
	return 0
}

func leaveSoon() {
	time.AfterFunc(orphanGrace, func() {
		atomicfile.Abandon()
		os.Exit(exitInterrupted)
	})
}
