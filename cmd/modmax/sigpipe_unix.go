//go:build unix

package main

import (
	"os"
	"os/signal"

	"golang.org/x/sys/unix"
)

// dieOfClosedPipe ends the process by SIGPIPE, which a caller can tell from an exit
// status. Go dies of that signal only in a write to standard output or error, so
// this makes one that is sure to fail.
func dieOfClosedPipe() {
	signal.Reset(unix.SIGPIPE)
	reader, writer, err := os.Pipe()
	if err == nil && reader.Close() == nil && unix.Dup2(int(writer.Fd()), unix.Stdout) == nil {
		_, _ = os.Stdout.WriteString("\n")
	}
}
