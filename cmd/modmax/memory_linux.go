package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"runtime/debug"
	"time"

	"golang.org/x/sys/unix"

	"github.com/modmax/modmax/internal/atomicfile"
	"github.com/modmax/modmax/internal/memory"
)

// relayVariable marks the process that relayCrashes starts.
const relayVariable = "MODMAX_RELAY_CRASHES"

const outOfMemory = "modmax: out of memory: the input is too large for the memory that this process can use; " +
	"allow it more or, if the graph was read, try detect --method leiden"

// Readers ask before they allocate, and solvers stop with their best result while a reserve is left.
// These guards are for what gets past both, and end the process with a message.
func init() {
	if os.Getenv(relayVariable) != "" {
		signal.Ignore(unix.SIGINT, unix.SIGTERM, unix.SIGHUP, unix.SIGQUIT, unix.SIGTTOU)
		relay(os.Stdin, os.Stderr)
		os.Exit(0)
	}
	if memory.AllocationCanFail() {
		restartWithOneArena()
		relayCrashes()
		limitGarbage()
	}
	go watchMemory()
}

// limitGarbage has the collector keep the reserve free. It would otherwise let garbage grow as large as
// what is in use.
func limitGarbage() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memory.Limit() - memory.Reserve())
	}
}

// restartWithOneArena keeps the C library from reserving 64 MiB of address space for each
// thread, which it can be told only at the start. If that fails, the process goes on.
func restartWithOneArena() {
	program, err := os.Executable()
	if _, isSet := os.LookupEnv(memory.ArenaVariable); err == nil && !isSet {
		_ = unix.Exec(program, os.Args, append(os.Environ(), memory.ArenaVariable+"=1"))
	}
}

// watchMemory ends the process before the kernel does, which would not say why.
func watchMemory() {
	for range time.Tick(25 * time.Millisecond) {
		if memory.IsSmall() {
			continue
		}
		limitGarbage()
		if memory.Exhausted() {
			atomicfile.Abandon()
			_, _ = fmt.Fprintln(os.Stderr, outOfMemory)
			os.Exit(exitUsage)
		}
	}
}

// relayCrashes sends what the runtime prints through a second process, since no code of
// this one runs after an allocation has failed. Our own messages go where they did, and
// the runtime's exit status is that of bad input. If a step fails, nothing changes.
func relayCrashes() {
	reader, writer, err := os.Pipe()
	if err != nil {
		return
	}
	defer func() { _, _ = reader.Close(), writer.Close() }()
	original, err := unix.FcntlInt(uintptr(unix.Stderr), unix.F_DUPFD_CLOEXEC, unix.Stderr+1)
	if err != nil {
		return
	}
	helper := exec.Command("/proc/self/exe")
	helper.Env, helper.Stdin, helper.Stderr = []string{relayVariable + "=1"}, reader, os.Stderr
	if helper.Start() == nil && unix.Dup2(int(writer.Fd()), unix.Stderr) == nil {
		os.Stderr = os.NewFile(uintptr(original), runtimeStderr.Name())
	}
}

// runtimeStderr must stay in use: if it were collected, it would close its descriptor.
var runtimeStderr = os.Stderr

// relay copies a crash report, unless it is one for want of memory.
func relay(from io.Reader, to io.Writer) {
	shortage := regexp.MustCompile(`^(runtime|fatal error|terminate called).*(out of memory|cannot allocate|pthread_create failed|new OS thread|bad_alloc)`)
	for lines := bufio.NewReader(from); ; {
		line, err := lines.ReadString('\n')
		if shortage.MatchString(line) {
			_, _ = fmt.Fprintln(to, outOfMemory)
			_, _ = io.Copy(io.Discard, lines)
			return
		}
		_, _ = io.WriteString(to, line)
		if err != nil {
			return
		}
	}
}
