//go:build !purego

// Each function is the plain one of vector.go, eight lanes at a time.

#include "textflag.h"

#define EACH(step) step(0); step(32); step(64); step(96)

#define ADD_SCALED(at) \
	VMULPS  at(BX), Y0, Y1; \
	VADDPS  at(AX), Y1, Y1; \
	VMOVUPS Y1, at(AX)

// func addScaled(v, u *vector, times float32)
TEXT ·addScaled(SB), NOSPLIT, $0-20
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ v+0(FP), AX
	MOVQ u+8(FP), BX
	VBROADCASTSS times+16(FP), Y0
	EACH(ADD_SCALED)
	VZEROUPPER
	RET

plain:
	JMP ·plainAddScaled(SB)

#define MIX(at) \
	VMULPS  at(CX), Y0, Y2; \
	VMULPS  at(DX), Y1, Y3; \
	VADDPS  at(BX), Y2, Y2; \
	VADDPS  Y3, Y2, Y2; \
	VMOVUPS Y2, at(AX)

// func mix(into, base, u, v *vector, timesU, timesV float32)
TEXT ·mix(SB), NOSPLIT, $0-40
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ into+0(FP), AX
	MOVQ base+8(FP), BX
	MOVQ u+16(FP), CX
	MOVQ v+24(FP), DX
	VBROADCASTSS timesU+32(FP), Y0
	VBROADCASTSS timesV+36(FP), Y1
	EACH(MIX)
	VZEROUPPER
	RET

plain:
	JMP ·plainMix(SB)

#define ACTIVATE(at) \
	VMOVUPS at(AX), Y2; \
	VADDPS  at(BX), Y2, Y2; \
	VADDPS  at(CX), Y2, Y2; \
	VADDPS  at(DX), Y2, Y2; \
	VADDPS  at(SI), Y2, Y2; \
	VMINPS  Y1, Y2, Y2; \
	VMULPS  at(DI), Y2, Y2; \
	VADDPS  Y2, Y0, Y0

// func activate(a, b, c, d, e, out *vector) float32
TEXT ·activate(SB), NOSPLIT, $0-52
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ a+0(FP), AX
	MOVQ b+8(FP), BX
	MOVQ c+16(FP), CX
	MOVQ d+24(FP), DX
	MOVQ e+32(FP), SI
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

plain:
	JMP ·plainActivate(SB)

#define RECTIFY(at) \
	VMOVUPS at(AX), Y1; \
	VCMPPS  $1, Y0, Y1, Y2; \
	VANDPS  Y2, Y1, Y1; \
	VANDPS  at(CX), Y2, Y2; \
	VMOVUPS Y1, at(AX); \
	VMOVUPS Y2, at(BX)

// func rectify(hidden, slope, out *vector)
TEXT ·rectify(SB), NOSPLIT, $0-24
	CMPB ·hasAVX(SB), $0
	JEQ  plain
	MOVQ hidden+0(FP), AX
	MOVQ slope+8(FP), BX
	MOVQ out+16(FP), CX
	VXORPS Y0, Y0, Y0
	EACH(RECTIFY)
	VZEROUPPER
	RET

plain:
	JMP ·plainRectify(SB)
