package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"

	"github.com/modmax/modmax/internal/atomicfile"
)

// parcel is one output on its way.
type parcel struct {
	path  string
	write func(io.Writer) error
	// rescue sends it to standard output if its path fails.
	rescue bool
}

// deliver tries every parcel. Files go first, since a stream may wait for its reader for ever.
func (a *app) deliver(ctx context.Context, parcels ...parcel) error {
	waits := make([]bool, len(parcels))
	failures := make([]error, len(parcels))
	for i, p := range parcels {
		waits[i] = isStream(p.path)
		if !waits[i] {
			failures[i] = a.send(ctx, p.path, p.write)
		}
	}
	for i, p := range parcels {
		if waits[i] {
			failures[i] = a.send(ctx, p.path, p.write)
		}
		if failures[i] != nil && p.rescue {
			failures[i] = a.rescue(p, failures[i])
		}
	}
	return errors.Join(failures...)
}

func isStream(path string) bool {
	if path == standardStream {
		return true
	}
	target, err := atomicfile.Locate(path)
	return err == nil && target.IsStream()
}

func (a *app) rescue(p parcel, failure error) error {
	if a.stdout.Fill("standard output", p.write) != nil {
		return failure
	}
	return fmt.Errorf("%w; the result went to standard output", failure)
}

// send looks path up afresh, since much may have happened to it during the work.
func (a *app) send(ctx context.Context, path string, write func(io.Writer) error) error {
	if path == standardStream {
		return sendStandard(a.stdout, "standard output", write)
	}
	target, err := atomicfile.Locate(path)
	switch {
	case err != nil:
		return err
	case target.Descriptor() == atomicfile.StandardOutput:
		return sendStandard(a.stdout, path, write)
	case target.Descriptor() == atomicfile.StandardError:
		return sendStandard(a.stderr, path, write)
	}
	return target.Write(ctx, write)
}

// sendStandard leaves a closed pipe to checkPipes: a reader that has seen enough is no failure.
func sendStandard(stream *atomicfile.Stream, name string, write func(io.Writer) error) error {
	err := stream.Fill(name, write)
	if errors.Is(err, syscall.EPIPE) {
		return nil
	}
	return err
}

// outliveReaders keeps a closed standard output or error from killing the process
// before its files are written. The caller ends with checkPipes. Package signal keeps
// each channel for ever, so all runs of a process share one.
var outliveReaders = sync.OnceFunc(func() { signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE) })

func (a *app) checkPipes() error {
	if errors.Is(a.stdout.Err(), syscall.EPIPE) || errors.Is(a.stderr.Err(), syscall.EPIPE) {
		return exitError{exitClosedPipe, syscall.EPIPE}
	}
	return nil
}
