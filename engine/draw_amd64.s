//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// BX is the sampler, R14 the constants, R12 the variates, R13 the tape and DI its next
// row. R8 and R9 are the generator's state, and R10 and R11 a tender's two numbers. R15
// is its lane, and then its route. SI counts the tenders left.

// NEXT is rng.PCG.Uint64, into AX.
#define NEXT \
	MOVQ  R9, AX                            \
	IMULQ constants_multiplierLo(R14), R8   \
	IMULQ constants_multiplierHi(R14), R9   \
	MULQ  constants_multiplierLo(R14)       \
	ADDQ  (Sampler_pcg+pcg_incHi)(BX), R8   \
	ADDQ  R9, R8                            \
	ADDQ  (Sampler_pcg+pcg_incLo)(BX), AX   \
	ADCQ  DX, R8                            \
	MOVQ  AX, R9                            \
	XORQ  R8, AX                            \
	MOVQ  R8, CX                            \
	SHRQ  $58, CX                           \
	RORQ  CL, AX

// STRATUM takes the next variate's bits from a random number.
#define STRATUM(number, to) \
	MOVL number, to             \
	SHRQ $const_variateBits, number \
	ANDL $const_stratumMask, to

// TICKS looks up the next variate of the second number.
#define TICKS(table, to) \
	STRATUM(R11, to) \
	MOVWLZX table(R12)(to*2), to

// func drawOffersAVX(s *Sampler, t *playout.Tape, kept, n, hour int, priceFactor float64, c *constants) int
TEXT ·drawOffersAVX(SB), NOSPLIT, $32-64
	MOVQ s+0(FP), BX
	MOVQ t+8(FP), R13
	MOVQ kept+16(FP), DI
	MOVQ n+24(FP), SI
	MOVQ c+48(FP), R14
	MOVQ (Sampler_pcg+pcg_hi)(BX), R8
	MOVQ (Sampler_pcg+pcg_lo)(BX), R9

	MOVQ    Sampler_phase(BX), AX
	MOVQ    phase_picker(AX), AX
	MOVQ    (picker_alias+alias_columns)(AX), CX
	MOVQ    CX, columns-8(SP)
	MOVBQZX (picker_alias+alias_shift)(AX), CX
	MOVQ    CX, shift-16(SP)
	MOVQ    Sampler_model(BX), AX
	MOVQ    Model_variates(AX), R12
	MOVQ    Model_lanes(AX), CX
	MOVQ    CX, lanes-24(SP)
	MOVQ    Model_routes(AX), CX
	MOVQ    CX, routes-32(SP)
	VMOVSD  (Model_scenario+Scenario_CostPerMile)(AX), X8
	VMOVSD  priceFactor+40(FP), X9
	VXORPD  X10, X10, X10

tender:
	NEXT
	MOVQ AX, R10
	NEXT
	MOVQ AX, R11

	// rng.Alias.Pick, into DX.
	MOVQ    shift-16(SP), CX
	MOVQ    R10, DX
	SHRQ    CL, DX
	MOVQ    columns-8(SP), AX
	MOVQ    (AX)(DX*8), AX
	MOVL    AX, R15
	ANDL    $const_aliasItemMask, R15
	MOVQ    R10, CX
	ORQ     $const_aliasItemMask, CX
	CMPQ    CX, AX
	CMOVQCC R15, DX
	IMUL3Q  $lane__size, DX, R15
	ADDQ    lanes-24(SP), R15

	// The margin, into X0, and the bid's score, into X3.
	STRATUM(R10, AX)
	VCVTSS2SD variates_price(R12)(AX*4), X10, X0
	VMULSD    lane_midpoint(R15), X0, X0
	VMULSD    lane_scarcityFactor(R15), X0, X0
	VMULSD    X9, X0, X0
	VSUBSD    lane_directCost(R15), X0, X0
	VADDSD    lane_valueChange(R15), X0, X3

	// The deadhead, and its cost into X1.
	ANDL       $const_stratumMask, R10
	VCVTSS2SD  variates_deadheadMiles(R12)(R10*4), X10, X1
	VMINSD     lane_mostDeadhead(R15), X1, X1
	VMULSD     constants_ticksPerEmptyMile(R14), X1, X2
	VADDSD     constants_half(R14), X2, X2
	VCVTTSD2SI X2, AX
	MOVW       AX, tape_Deadhead(R13)(DI*2)
	VMULSD     X8, X1, X1
	VMULSD     constants_deadheadShare(R14), X1, X1

	// playout.Tape.SetRoute.
	IMUL3Q  $route__size, DX, R15
	ADDQ    routes-32(SP), R15
	MOVWLZX route_origin(R15), AX
	MOVW    AX, tape_origin(R13)(DI*2)
	MOVWLZX route_lastShift(R15), AX
	MOVW    AX, tape_lastShift(R13)(DI*2)
	MOVWLZX route_haul(R15), AX
	MOVW    AX, tape_haul(R13)(DI*2)
	MOVQ    route_far(R15), AX
	MOVQ    AX, tape_far(R13)(DI*8)
	MOVQ    hour+32(FP), AX
	MOVW    AX, tape_Hour(R13)(DI*2)

	// playout.Tape.SetWindows.
	TICKS(variates_lead, AX)
	TICKS(variates_pickupWindow, CX)
	TICKS(variates_deliveryWindow, DX)
	MOVW AX, tape_pickupEarliest(R13)(DI*2)
	ADDL AX, CX
	MOVW CX, tape_pickupLatest(R13)(DI*2)
	ADDL AX, DX
	ADDW route_opens(R15), AX
	MOVW AX, tape_haulEarliest(R13)(DI*2)
	ADDW route_closes(R15), DX
	MOVW DX, tape_haulLatest(R13)(DI*2)

	// The yards, and the profit.
	TICKS(variates_yardDelay, AX)
	TICKS(variates_yardDelay, CX)
	LEAL       (AX)(CX*1), DX
	ADDL       $const_dockTicks, AX
	MOVW       AX, tape_Loading(R13)(DI*2)
	ADDL       $const_dockTicks, CX
	MOVW       CX, tape_Unloading(R13)(DI*2)
	VCVTSI2SDL DX, X10, X2
	VMULSD     constants_yardDollarsPerTick(R14), X2, X2
	VADDSD     X2, X1, X1
	VSUBSD     X1, X0, X0
	VMOVSD     X0, tape_Profit(R13)(DI*8)

	// Keep the row if the score is zero or more. Without a branch, the next tender's
	// stores would wait for this one's price.
	VUCOMISD X10, X3
	JCS      next
	INCQ     DI

next:
	DECQ  SI
	JNE   tender

	MOVQ R8, (Sampler_pcg+pcg_hi)(BX)
	MOVQ R9, (Sampler_pcg+pcg_lo)(BX)
	MOVQ DI, ret+56(FP)
	RET
