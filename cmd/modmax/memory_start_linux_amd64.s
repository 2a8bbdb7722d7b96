//go:build !cgo

#include "textflag.h"

#define SYS_MMAP 9
#define M_ARENA_MAX -8

// The runtime calls this hook, in the convention of C, in place of mmap. See memory_start_linux_amd64.go.
DATA _cgo_mmap+0(SB)/8, $firstMmap<>(SB)
GLOBL _cgo_mmap(SB), NOPTR, $8

// With the return address and the frame pointer, this frame keeps the stack aligned for C.
TEXT firstMmap<>(SB), NOSPLIT, $64-0
	// Later calls go straight to the kernel.
	MOVQ $0, _cgo_mmap(SB)

	MOVQ DI, 16(SP)
	MOVQ SI, 24(SP)
	MOVQ DX, 32(SP)
	MOVQ CX, 40(SP)
	MOVQ R8, 48(SP)
	MOVQ R9, 56(SP)

	CALL ·checkAddressSpace(SB)
	CMPB 0(SP), $0
	JEQ  map

	// The C library would reserve 64 MiB for each of the runtime's first threads.
	MOVL $M_ARENA_MAX, DI
	MOVL $1, SI
	CALL modmax_mallopt(SB)

map:
	MOVQ 16(SP), DI
	MOVQ 24(SP), SI
	MOVQ 32(SP), DX
	MOVQ 40(SP), R10
	MOVQ 48(SP), R8
	MOVQ 56(SP), R9
	MOVL $SYS_MMAP, AX
	SYSCALL

	// The kernel returns an error as a negative number, and the hook as a positive one.
	TESTQ AX, AX
	JGE   done
	NEGQ  AX

done:
	RET
