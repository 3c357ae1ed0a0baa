//go:build !purego

// The operations of vector.go in AVX, eight lanes at a time.

#include "go_asm.h"
#include "textflag.h"

#define VECTOR_SHIFT 7 // a vector is 128 bytes
#define EACH(step) step(0); step(32); step(64); step(96)

// The vector at AX gains that at BX times Y0.
#define ADD(at) \
	VMULPS  at(BX), Y0, Y1; \
	VADDPS  at(AX), Y1, Y1; \
	VMOVUPS Y1, at(AX)

// func addSIMD(v, u *vector, times float32)
TEXT ·addSIMD(SB), NOSPLIT, $0-20
	MOVQ v+0(FP), AX
	MOVQ u+8(FP), BX
	VBROADCASTSS times+16(FP), Y0
	EACH(ADD)
	VZEROUPPER
	RET

// func addTermsSIMD(to, from *vector, terms *term, n int)
TEXT ·addTermsSIMD(SB), NOSPLIT, $0-32
	MOVQ to+0(FP), DI
	MOVQ from+8(FP), SI
	MOVQ terms+16(FP), DX
	MOVQ n+24(FP), CX

next:
	MOVL term_to(DX), AX
	MOVL term_from(DX), BX
	SHLQ $VECTOR_SHIFT, AX
	SHLQ $VECTOR_SHIFT, BX
	ADDQ DI, AX
	ADDQ SI, BX
	VBROADCASTSS term_times(DX), Y0
	EACH(ADD)
	ADDQ $term__size, DX
	DECQ CX
	JNZ  next
	VZEROUPPER
	RET

#define ACCUMULATE(at, sum) \
	VMULPS at(BX), Y1, Y2; \
	VADDPS Y2, sum, sum

// An empty bin adds zero, which is cheaper than a branch around it.
//
// func addCountsSIMD(v *vector, rows *[bins]vector, counts *[bins]int32, scale float32)
TEXT ·addCountsSIMD(SB), NOSPLIT, $0-28
	MOVQ v+0(FP), AX
	MOVQ rows+8(FP), BX
	MOVQ counts+16(FP), DX
	VBROADCASTSS scale+24(FP), Y0
	MOVQ $const_bins, CX
	VMOVUPS 0(AX), Y4
	VMOVUPS 32(AX), Y5
	VMOVUPS 64(AX), Y6
	VMOVUPS 96(AX), Y7

next:
	VBROADCASTSS (DX), Y1
	VCVTDQ2PS Y1, Y1
	VMULPS Y0, Y1, Y1
	ACCUMULATE(0, Y4)
	ACCUMULATE(32, Y5)
	ACCUMULATE(64, Y6)
	ACCUMULATE(96, Y7)
	ADDQ $(1<<VECTOR_SHIFT), BX
	ADDQ $4, DX
	DECQ CX
	JNZ  next
	VMOVUPS Y4, 0(AX)
	VMOVUPS Y5, 32(AX)
	VMOVUPS Y6, 64(AX)
	VMOVUPS Y7, 96(AX)
	VZEROUPPER
	RET

// func spreadCountsSIMD(rows *[bins]vector, v *vector, counts *[bins]int32, scale float32)
TEXT ·spreadCountsSIMD(SB), NOSPLIT, $0-28
	MOVQ rows+0(FP), AX
	MOVQ v+8(FP), BX
	MOVQ counts+16(FP), DX
	VBROADCASTSS scale+24(FP), Y2
	MOVQ $const_bins, CX

next:
	VBROADCASTSS (DX), Y0
	VCVTDQ2PS Y0, Y0
	VMULPS Y2, Y0, Y0
	EACH(ADD)
	ADDQ $(1<<VECTOR_SHIFT), AX
	ADDQ $4, DX
	DECQ CX
	JNZ  next
	VZEROUPPER
	RET

#define MIX(at) \
	VMULPS  at(CX), Y0, Y2; \
	VMULPS  at(DX), Y1, Y3; \
	VADDPS  at(BX), Y2, Y2; \
	VADDPS  Y3, Y2, Y2; \
	VMOVUPS Y2, at(AX)

// func mixSIMD(into, base, u, v *vector, timesU, timesV float32)
TEXT ·mixSIMD(SB), NOSPLIT, $0-40
	MOVQ into+0(FP), AX
	MOVQ base+8(FP), BX
	MOVQ u+16(FP), CX
	MOVQ v+24(FP), DX
	VBROADCASTSS timesU+32(FP), Y0
	VBROADCASTSS timesV+36(FP), Y1
	EACH(MIX)
	VZEROUPPER
	RET

#define ACTIVATE(at) \
	VMOVUPS at(AX), Y2; \
	VADDPS  at(BX), Y2, Y2; \
	VADDPS  at(CX), Y2, Y2; \
	VADDPS  at(DX), Y2, Y2; \
	VADDPS  at(SI), Y2, Y2; \
	VMINPS  Y1, Y2, Y2; \
	VMULPS  at(DI), Y2, Y2; \
	VADDPS  Y2, Y0, Y0

// func activateSIMD(p, q, r, s, t, out *vector) float32
TEXT ·activateSIMD(SB), NOSPLIT, $0-52
	MOVQ p+0(FP), AX
	MOVQ q+8(FP), BX
	MOVQ r+16(FP), CX
	MOVQ s+24(FP), DX
	MOVQ t+32(FP), SI
	MOVQ out+40(FP), DI
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	EACH(ACTIVATE)
	VEXTRACTF128 $1, Y0, X1
	VADDPS    X1, X0, X0
	VMOVHLPS  X0, X0, X1
	VADDPS    X1, X0, X0
	VMOVSHDUP X0, X1
	VADDSS    X1, X0, X0
	VMOVSS    X0, ret+48(FP)
	VZEROUPPER
	RET

#define RECTIFY(at) \
	VMOVUPS at(AX), Y1; \
	VCMPPS  $1, Y0, Y1, Y2; \
	VANDPS  Y2, Y1, Y1; \
	VANDPS  at(CX), Y2, Y2; \
	VMOVUPS Y1, at(AX); \
	VMOVUPS Y2, at(BX)

// func rectifySIMD(hidden, slope, out *vector)
TEXT ·rectifySIMD(SB), NOSPLIT, $0-24
	MOVQ hidden+0(FP), AX
	MOVQ slope+8(FP), BX
	MOVQ out+16(FP), CX
	VXORPS Y0, Y0, Y0
	EACH(RECTIFY)
	VZEROUPPER
	RET

// The running mean at an address moves toward x, at a rate; x becomes the new mean.
#define BLEND(mean, x, rate) \
	VADDPS  Y12, x, x; \
	VSUBPS  mean, x, x; \
	VMULPS  rate, x, x; \
	VADDPS  mean, x, x; \
	VMOVUPS x, mean

#define ADAM(at) \
	VMOVUPS at(DX), Y0; \
	VMULPS  Y0, Y0, Y1; \
	BLEND(at(BX), Y0, Y10); \
	BLEND(at(CX), Y1, Y11); \
	VMULPS  Y8, Y0, Y0; \
	VSQRTPS Y1, Y1; \
	VDIVPS  Y1, Y0, Y0; \
	VMULPS  at(AX), Y9, Y1; \
	VADDPS  Y0, Y1, Y1; \
	VMOVUPS Y1, at(AX)

// func adamSIMD(row, mean, square, gradient *vector, step *adamStep)
TEXT ·adamSIMD(SB), NOSPLIT, $0-40
	MOVQ row+0(FP), AX
	MOVQ mean+8(FP), BX
	MOVQ square+16(FP), CX
	MOVQ gradient+24(FP), DX
	MOVQ step+32(FP), SI
	VBROADCASTSS adamStep_rate(SI), Y8
	VBROADCASTSS adamStep_keep(SI), Y9
	VBROADCASTSS adamStep_meanRate(SI), Y10
	VBROADCASTSS adamStep_squareRate(SI), Y11
	VBROADCASTSS adamStep_tiny(SI), Y12
	EACH(ADAM)
	VZEROUPPER
	RET
