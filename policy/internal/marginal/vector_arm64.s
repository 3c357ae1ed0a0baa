//go:build !purego

// The operations of vector.go in NEON. A vector takes eight registers of four lanes.

#include "go_asm.h"
#include "textflag.h"

#define VECTOR_SHIFT 7 // a vector is 128 bytes

// Go's assembler lacks these. They take register numbers, the destination first.
#define THREE(opcode, d, n, m) WORD $(opcode | (m)<<16 | (n)<<5 | (d))
#define FADD(d, n, m) THREE(0x4E20D400, d, n, m)
#define FSUB(d, n, m) THREE(0x4EA0D400, d, n, m)
#define FMUL(d, n, m) THREE(0x6E20DC00, d, n, m)
#define FDIV(d, n, m) THREE(0x6E20FC00, d, n, m)
#define FMIN(d, n, m) THREE(0x4EA0F400, d, n, m)
#define AND(d, n, m)  THREE(0x4E201C00, d, n, m)
#define FSQRT(d, n)      THREE(0x6EA1F800, d, n, 0)
#define SCVTF(d, n)      THREE(0x4E21D800, d, n, 0)
#define FCMLT_ZERO(d, n) THREE(0x4EA0E800, d, n, 0)

// The vector A is in V0 to V7, and B in V8 to V15.
#define A 0
#define B 8

#define LOAD_A(r) \
	FLDPQ 0(r), (F0, F1); \
	FLDPQ 32(r), (F2, F3); \
	FLDPQ 64(r), (F4, F5); \
	FLDPQ 96(r), (F6, F7)

#define LOAD_B(r) \
	FLDPQ 0(r), (F8, F9); \
	FLDPQ 32(r), (F10, F11); \
	FLDPQ 64(r), (F12, F13); \
	FLDPQ 96(r), (F14, F15)

#define STORE_A(r) \
	FSTPQ (F0, F1), 0(r); \
	FSTPQ (F2, F3), 32(r); \
	FSTPQ (F4, F5), 64(r); \
	FSTPQ (F6, F7), 96(r)

// The vector x becomes op of itself and the vector y, or of itself and one register.
#define WITH_VECTOR(op, x, y) \
	op(x+0, x+0, y+0); op(x+1, x+1, y+1); op(x+2, x+2, y+2); op(x+3, x+3, y+3); \
	op(x+4, x+4, y+4); op(x+5, x+5, y+5); op(x+6, x+6, y+6); op(x+7, x+7, y+7)

#define WITH_REGISTER(op, x, y) \
	op(x+0, x+0, y); op(x+1, x+1, y); op(x+2, x+2, y); op(x+3, x+3, y); \
	op(x+4, x+4, y); op(x+5, x+5, y); op(x+6, x+6, y); op(x+7, x+7, y)

// A gains the vector at r times a register.
#define ADD_TIMES(r, times) \
	LOAD_B(r); \
	WITH_REGISTER(FMUL, B, times); \
	WITH_VECTOR(FADD, A, B)

// func addSIMD(v, u *vector, times float32)
TEXT ·addSIMD(SB), NOSPLIT, $0-20
	MOVD  v+0(FP), R0
	MOVD  u+8(FP), R1
	FMOVS times+16(FP), F30
	VDUP  V30.S[0], V30.S4
	LOAD_A(R0)
	ADD_TIMES(R1, 30)
	STORE_A(R0)
	RET

// func addTermsSIMD(to, from *vector, terms *term, n int)
TEXT ·addTermsSIMD(SB), NOSPLIT, $0-32
	MOVD to+0(FP), R4
	MOVD from+8(FP), R5
	MOVD terms+16(FP), R2
	MOVD n+24(FP), R3

next:
	MOVWU term_to(R2), R0
	MOVWU term_from(R2), R1
	ADD   R0<<VECTOR_SHIFT, R4, R0
	ADD   R1<<VECTOR_SHIFT, R5, R1
	FMOVS term_times(R2), F30
	VDUP  V30.S[0], V30.S4
	LOAD_A(R0)
	ADD_TIMES(R1, 30)
	STORE_A(R0)
	ADD   $term__size, R2
	SUBS  $1, R3
	BNE   next
	RET

// An empty bin adds zero, which is cheaper than a branch around it.
//
// func addCountsSIMD(v *vector, rows *[bins]vector, counts *[bins]int32, scale float32)
TEXT ·addCountsSIMD(SB), NOSPLIT, $0-28
	MOVD  v+0(FP), R0
	MOVD  rows+8(FP), R1
	MOVD  counts+16(FP), R2
	FMOVS scale+24(FP), F31
	VDUP  V31.S[0], V31.S4
	MOVD  $const_bins, R3
	LOAD_A(R0)

next:
	VLD1R.P 4(R2), [V30.S4]
	SCVTF(30, 30)
	FMUL(30, 30, 31)
	ADD_TIMES(R1, 30)
	ADD  $(1<<VECTOR_SHIFT), R1
	SUBS $1, R3
	BNE  next
	STORE_A(R0)
	RET

// func spreadCountsSIMD(rows *[bins]vector, v *vector, counts *[bins]int32, scale float32)
TEXT ·spreadCountsSIMD(SB), NOSPLIT, $0-28
	MOVD  rows+0(FP), R0
	MOVD  v+8(FP), R1
	MOVD  counts+16(FP), R2
	FMOVS scale+24(FP), F31
	VDUP  V31.S[0], V31.S4
	MOVD  $const_bins, R3

next:
	VLD1R.P 4(R2), [V30.S4]
	SCVTF(30, 30)
	FMUL(30, 30, 31)
	LOAD_A(R0)
	ADD_TIMES(R1, 30)
	STORE_A(R0)
	ADD  $(1<<VECTOR_SHIFT), R0
	SUBS $1, R3
	BNE  next
	RET

// func mixSIMD(into, base, u, v *vector, timesU, timesV float32)
TEXT ·mixSIMD(SB), NOSPLIT, $0-40
	MOVD  into+0(FP), R0
	MOVD  base+8(FP), R1
	MOVD  u+16(FP), R2
	MOVD  v+24(FP), R3
	FMOVS timesU+32(FP), F30
	FMOVS timesV+36(FP), F31
	VDUP  V30.S[0], V30.S4
	VDUP  V31.S[0], V31.S4
	LOAD_A(R1)
	ADD_TIMES(R2, 30)
	ADD_TIMES(R3, 31)
	STORE_A(R0)
	RET

#define ADD_ROW(r) LOAD_B(r); WITH_VECTOR(FADD, A, B)

// func activateSIMD(p, q, r, s, t, out *vector) float32
TEXT ·activateSIMD(SB), NOSPLIT, $0-52
	MOVD p+0(FP), R0
	MOVD q+8(FP), R1
	MOVD r+16(FP), R2
	MOVD s+24(FP), R3
	MOVD t+32(FP), R4
	MOVD out+40(FP), R5
	VEOR V31.B16, V31.B16, V31.B16
	LOAD_A(R0)
	ADD_ROW(R1)
	ADD_ROW(R2)
	ADD_ROW(R3)
	ADD_ROW(R4)
	WITH_REGISTER(FMIN, A, 31)
	LOAD_B(R5)
	WITH_VECTOR(FMUL, A, B)

	// V0 and V1 become the eight sums, which are then added by halves.
	FADD(0, 0, 31); FADD(1, 1, 31)
	FADD(0, 0, 2); FADD(1, 1, 3)
	FADD(0, 0, 4); FADD(1, 1, 5)
	FADD(0, 0, 6); FADD(1, 1, 7)
	FADD(0, 0, 1)
	VDUP  V0.D[1], V1.D2
	FADD(0, 0, 1)
	VDUP  V0.S[1], V1.S4
	FADDS F1, F0
	FMOVS F0, ret+48(FP)
	RET

// Of register i of hidden, in A, and of out, in B, only the lanes where hidden is
// negative are kept.
#define RECTIFY(i) FCMLT_ZERO(16, A+i); AND(A+i, A+i, 16); AND(B+i, B+i, 16)

// func rectifySIMD(hidden, slope, out *vector)
TEXT ·rectifySIMD(SB), NOSPLIT, $0-24
	MOVD hidden+0(FP), R0
	MOVD slope+8(FP), R1
	MOVD out+16(FP), R2
	LOAD_A(R0)
	LOAD_B(R2)
	RECTIFY(0); RECTIFY(1); RECTIFY(2); RECTIFY(3)
	RECTIFY(4); RECTIFY(5); RECTIFY(6); RECTIFY(7)
	STORE_A(R0)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R1)
	VST1   [V12.S4, V13.S4, V14.S4, V15.S4], (R1)
	RET

// A running mean moves toward x, at a rate.
#define BLEND(mean, x, rate) FADD(x, x, 31); FSUB(x, x, mean); FMUL(x, x, rate); FADD(mean, mean, x)

// func adamSIMD(row, mean, square, gradient *vector, step *adamStep)
TEXT ·adamSIMD(SB), NOSPLIT, $0-40
	MOVD row+0(FP), R0
	MOVD mean+8(FP), R1
	MOVD square+16(FP), R2
	MOVD gradient+24(FP), R3
	MOVD step+32(FP), R4
	ADD   $adamStep_rate, R4, R5
	VLD1R (R5), [V27.S4]
	ADD   $adamStep_keep, R4, R5
	VLD1R (R5), [V28.S4]
	ADD   $adamStep_meanRate, R4, R5
	VLD1R (R5), [V29.S4]
	ADD   $adamStep_squareRate, R4, R5
	VLD1R (R5), [V30.S4]
	ADD   $adamStep_tiny, R4, R5
	VLD1R (R5), [V31.S4]
	MOVD  $(const_width/4), R5

next:
	FMOVQ   (R0), F0
	FMOVQ   (R1), F1
	FMOVQ   (R2), F2
	FMOVQ.P 16(R3), F3
	FMUL(4, 3, 3)
	BLEND(1, 3, 29)
	BLEND(2, 4, 30)
	FMOVQ.P F1, 16(R1)
	FMOVQ.P F2, 16(R2)
	FMUL(1, 1, 27)
	FSQRT(2, 2)
	FDIV(1, 1, 2)
	FMUL(0, 0, 28)
	FADD(0, 0, 1)
	FMOVQ.P F0, 16(R0)
	SUBS    $1, R5
	BNE     next
	RET
