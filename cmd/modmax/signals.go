package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/modmax/modmax/internal/atomicfile"
)

// Tools such as timeout send their signal twice at once, which counts as one.
const echoTime = 500 * time.Millisecond

// watchSignals returns a context that Ctrl-C or SIGTERM ends. A later one kills.
func watchSignals() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		first := time.Now()
		cancel()
		for received := range signals {
			if time.Since(first) > echoTime {
				dieOf(received)
			}
		}
	}()
	return ctx
}

func dieOf(received os.Signal) {
	// A disk that does not answer must not keep the process alive.
	time.AfterFunc(time.Second, func() { os.Exit(exitInterrupted) })
	signal.Reset(received)
	atomicfile.Abandon()
	if self, err := os.FindProcess(os.Getpid()); err != nil || self.Signal(received) != nil {
		os.Exit(exitInterrupted)
	}
}
