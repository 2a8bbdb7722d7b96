package memory

import (
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

func preferHugePages(block []byte) {
	skip := int(-uintptr(unsafe.Pointer(&block[0])) % hugePage)
	if length := (len(block) - skip) / hugePage * hugePage; length > 0 {
		// It is only advice, which a kernel may refuse.
		_ = syscall.Madvise(block[skip:][:length], syscall.MADV_HUGEPAGE)
	}
}
