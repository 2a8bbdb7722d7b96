//go:build !cgo

package main

import (
	"syscall"
	"unsafe"
)

// Under a tight `ulimit -v` the Go runtime dies with a trace while it starts, before any init function
// runs. The only earlier place for our code is the hook _cgo_mmap, through which the runtime lets
// sanitizers see its calls of mmap. memory_start_linux_amd64.s sets that hook for the first call alone. A
// runtime without the hook would never call it, and would fail as it does without this file.

//go:cgo_import_dynamic modmax_mallopt mallopt "libc.so.6"

const (
	mebibyte = 1 << 20
	// The runtime reserves this address space for the summaries of its pages.
	runtimeNeeds = 586 * mebibyte
	// It then reserves this for an index of its pages if it can, and otherwise does without.
	runtimeTakes = 512 * mebibyte
	// Beside both, the heap may need three parts of 64 MiB to align its first two, and each thread 8 MiB.
	startNeeds = 240 * mebibyte

	tooTightToStart = "modmax: out of memory: the cap of ulimit -v leaves the Go runtime too little " +
		"address space to start; allow at least 1,500 MB\n"
)

// Only assembly calls it, which a linter cannot see.
var _ = checkAddressSpace

// checkAddressSpace reports whether that has a cap, and ends the process if the runtime would not start
// under it. There is no heap yet, so it must allocate nothing.
func checkAddressSpace() (isCapped bool) {
	var limit syscall.Rlimit
	_, _, err := syscall.RawSyscall(syscall.SYS_GETRLIMIT, syscall.RLIMIT_AS, uintptr(unsafe.Pointer(&limit)), 0)
	if err != 0 || int64(limit.Cur) < 0 {
		return false
	}
	reserved := uintptr(runtimeNeeds)
	if canReserve(runtimeNeeds + runtimeTakes) {
		reserved += runtimeTakes
	}
	if !canReserve(reserved + startNeeds) {
		message := unsafe.Pointer(unsafe.StringData(tooTightToStart))
		_, _, _ = syscall.RawSyscall(syscall.SYS_WRITE, uintptr(syscall.Stderr), uintptr(message), uintptr(len(tooTightToStart)))
		_, _, _ = syscall.RawSyscall(syscall.SYS_EXIT_GROUP, exitUsage, 0, 0)
	}
	return true
}

func canReserve(bytes uintptr) bool {
	const flags, noFile = syscall.MAP_ANON | syscall.MAP_PRIVATE, ^uintptr(0)
	address, _, err := syscall.RawSyscall6(syscall.SYS_MMAP, 0, bytes, syscall.PROT_NONE, flags, noFile, 0)
	if err != 0 {
		return false
	}
	_, _, _ = syscall.RawSyscall(syscall.SYS_MUNMAP, address, bytes, 0)
	return true
}
