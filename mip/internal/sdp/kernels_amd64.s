//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The constant inertia of kernels.go, and its cube.
DATA tiny<>+0(SB)/4, $0x2b800000
DATA tiny<>+4(SB)/4, $0x03800000
GLOBL tiny<>(SB), RODATA|NOPTR, $8

// LOAD_ROWS reads the rows at DI.
// R8 start, R9 target, R10 coupling, R11 mass, R12 vectors,
// Y14 sum, Y13 pull, Y12 inertia.
#define LOAD_ROWS \
	MOVQ         rows_start(DI), R8; \
	MOVQ         rows_target(DI), R9; \
	MOVQ         rows_coupling(DI), R10; \
	MOVQ         rows_mass(DI), R11; \
	MOVQ         rows_vectors(DI), R12; \
	VMOVUPS      rows_sum(DI), Y14; \
	VBROADCASTSS rows_pull(DI), Y13; \
	VBROADCASTSS tiny<>+0(SB), Y12

// GRADIENT leaves vertex AX's gradient in Y0, its vector in Y1, its mass in Y2
// and the offset of its vector in DX. Two accumulators hide the latency of the
// additions, and the sum comes last because the previous vertex changes it.
#define GRADIENT \
	MOVLQSX      (R8)(AX*4), BX; \
	MOVLQSX      4(R8)(AX*4), CX; \
	VXORPS       Y0, Y0, Y0; \
	VXORPS       Y4, Y4, Y4; \
	DECQ         CX; \
	JMP          test; \
pair: \
	MOVL         (R9)(BX*4), DX; \
	SHLQ         $5, DX; \
	VBROADCASTSS (R10)(BX*4), Y3; \
	VFMADD231PS  (R12)(DX*1), Y3, Y0; \
	MOVL         4(R9)(BX*4), DX; \
	SHLQ         $5, DX; \
	VBROADCASTSS 4(R10)(BX*4), Y3; \
	VFMADD231PS  (R12)(DX*1), Y3, Y4; \
	ADDQ         $2, BX; \
test: \
	CMPQ         BX, CX; \
	JLT          pair; \
	JGT          own; \
	MOVL         (R9)(BX*4), DX; \
	SHLQ         $5, DX; \
	VBROADCASTSS (R10)(BX*4), Y3; \
	VFMADD231PS  (R12)(DX*1), Y3, Y0; \
own: \
	MOVQ         AX, DX; \
	SHLQ         $5, DX; \
	VMOVUPS      (R12)(DX*1), Y1; \
	VBROADCASTSS (R11)(AX*4), Y2; \
	VMOVAPS      Y12, Y3; \
	VFMADD231PS  Y2, Y13, Y3; \
	VFMADD231PS  Y1, Y3, Y4; \
	VADDPS       Y4, Y0, Y0; \
	VFNMADD231PS Y14, Y13, Y0

// TOTAL puts the sum of y's lanes in every lane.
#define TOTAL(y, scratch) \
	VPERM2F128 $1, y, y, scratch; \
	VADDPS     scratch, y, y; \
	VPERMILPS  $0x4e, y, scratch; \
	VADDPS     scratch, y, y; \
	VPERMILPS  $0xb1, y, scratch; \
	VADDPS     scratch, y, y

// func sweepAVX2(r *rows, free []int32)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-32
	MOVQ r+0(FP), DI
	MOVQ free_base+8(FP), SI
	MOVQ free_len+16(FP), R13
	LOAD_ROWS
	VBROADCASTSS rows_overshoot(DI), Y11
	VBROADCASTSS tiny<>+4(SB), Y9

	// With θ the overshoot, |g − θ(g·v)v|² = g·g − (2θ − θ²)(g·v)², so both
	// products can be summed at the same time.
	VADDPS       Y11, Y11, Y10
	VFNMADD231PS Y11, Y11, Y10
	TESTQ        R13, R13
	JZ           done

vertex:
	MOVL (SI), AX
	GRADIENT
	VMULPS       Y0, Y1, Y5
	VMOVAPS      Y9, Y6
	VFMADD231PS  Y0, Y0, Y6
	TOTAL(Y5, Y3)
	TOTAL(Y6, Y4)
	VMULPS       Y5, Y10, Y3
	VFNMADD231PS Y5, Y3, Y6
	VSQRTPS      Y6, Y6
	VMULPS       Y5, Y11, Y5
	VFNMADD231PS Y1, Y5, Y0
	VDIVPS       Y6, Y0, Y0
	VMOVUPS      Y0, (R12)(DX*1)
	VFNMADD231PS Y1, Y2, Y14
	VFMADD231PS  Y0, Y2, Y14
	ADDQ         $4, SI
	DECQ         R13
	JNZ          vertex

done:
	VMOVUPS Y14, rows_sum(DI)
	VZEROUPPER
	RET

// func measureAVX2(r *rows)
TEXT ·measureAVX2(SB), NOSPLIT, $0-8
	MOVQ r+0(FP), DI
	LOAD_ROWS
	MOVQ rows_along(DI), SI
	MOVQ rows_along+8(DI), R13
	XORQ AX, AX
	JMP  more

vertex:
	GRADIENT
	VMULPS Y0, Y1, Y5
	TOTAL(Y5, Y3)
	VMOVSS X5, (SI)(AX*4)
	INCQ   AX

more:
	CMPQ AX, R13
	JLT  vertex
	VZEROUPPER
	RET

// func resumAVX2(r *rows)
TEXT ·resumAVX2(SB), NOSPLIT, $0-8
	MOVQ   r+0(FP), DI
	MOVQ   rows_mass(DI), SI
	MOVQ   rows_mass+8(DI), CX
	MOVQ   rows_vectors(DI), DX
	VXORPS Y0, Y0, Y0
	TESTQ  CX, CX
	JZ     done

vertex:
	VBROADCASTSS (SI), Y1
	VFMADD231PS  (DX), Y1, Y0
	ADDQ         $4, SI
	ADDQ         $32, DX
	DECQ         CX
	JNZ          vertex

done:
	VMOVUPS Y0, rows_sum(DI)
	VZEROUPPER
	RET
