package asmsim

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

type sample struct {
	n    int32
	a, b [32]uint16
}

// run calls func(s *sample, x int32) uint64, whose body, with semicolons between its
// lines, finds s in SI and leaves the result in AX.
func run(t *testing.T, body string) (uint64, error) {
	t.Helper()
	text := `DATA pair<>+0(SB)/2, $const_seven
		DATA pair<>+2(SB)/2, $-1
		TEXT ·f(SB), NOSPLIT, $0-24
		MOVQ s+0(FP), SI; VMOVDQU64 sample_a(SI), Z1; VMOVDQU64 sample_b(SI), Z2;` + body + "; MOVQ AX, ret+16(FP); RET"
	path := filepath.Join(t.TempDir(), "f.s")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, ";", "\n")), 0o666); err != nil {
		t.Fatal(err)
	}
	p, err := Load(path, map[string]int64{"seven": 7}, sample{})
	if err != nil {
		return 0, err
	}
	return p.Call("f", &sample{n: 9, a: [32]uint16{1, 0xFFFF, 5, 0x8000, 16: 3}, b: [32]uint16{2, 2, 5, 1}}, int32(-2))
}

// The answers are worked from Intel's manual. soa's tests run whole kernels.
func TestInstructions(t *testing.T) {
	const low = "; VMOVQ X3, AX" // four words, the first rightmost
	const mask = "MOVL $0b0110, AX; KMOVD AX, K1; "
	const carry = "; MOVL $0, AX; ADCQ AX, AX"
	for body, want := range map[string]uint64{
		"MOVQ $-1, AX; MOVL x+8(FP), AX":                                                     0xFFFF_FFFE,
		"MOVQ $(const_seven<<61), AX":                                                        0xE000_0000_0000_0000,
		"MOVQ $1, BX; MOVWQZX (sample_a+0*sample__size)(SI)(BX*2), AX":                       0xFFFF,
		"MOVL $5, sample_n(SI); MOVL (SI), BX; LEAQ 3(BX*4), AX":                             23,
		"MOVQ $2, BX; IMULQ $sample__size, BX; IMUL3Q $-1, BX, AX":                           1<<64 - 264,
		"MOVQ $-1, AX; MOVQ $4, BX; CMPQ AX, BX; CMOVQLT BX, AX":                             4,
		"MOVQ $(1<<63), AX; MOVQ $4, BX; CMPQ AX, BX; CMOVQLT BX, AX":                        4,
		"MOVQ $-1, AX; CMPQ AX, $4; JHI out; XORL AX, AX; out:":                              1<<64 - 1,
		"MOVQ $0x104, AX; CMPB AX, $4; JHI out; JEQ zero; JMP out; zero:; XORL AX, AX; out:": 0,
		"MOVQ $(1<<32), BX; CMPL BX, $1" + carry:                                             1,
		"MOVQ $(1<<32), BX; CMPQ BX, $1" + carry:                                             0,
		"MOVQ $-1, BX; ADDQ $6, BX; DECQ BX" + carry:                                         1,
		"XORL AX, AX; MOVQ $3, CX; again:; SUBQ $-5, AX; DECQ CX; JGT again":                 15,

		"VPCMPW $1, Z2, Z1, K2; KMOVD K2, AX":                               0b1011,
		"VPCMPUW $1, Z2, Z1, K2; KNOTD K2, K3; KMOVD K3, AX":                0xFFFF_FFFE,
		mask + "VPCMPUW $5, Z2, Z1, K1, K1; KMOVD K1, AX":                   0b0110,
		mask + "VPCMPW $1, Z2, Z1, K2; KANDD K1, K2, K2; KMOVD K2, AX":      0b0010,
		mask + "VPCMPW $1, Z2, Z1, K2; KANDND K1, K2, K2; KMOVD K2, AX":     0b0100,
		mask + "VPCMPW $1, Z2, Z1, K2; KORD K1, K2, K2; KMOVD K2, AX":       0b1111,
		"VPSUBW Z2, Z1, Z3" + low:                                           0x7FFF_0000_FFFD_FFFF,
		"VPSUBUSW sample_b(SI), Z1, Z3" + low:                               0x7FFF_0000_FFFD_0000,
		"VPMINUW Z2, Z1, Z3" + low:                                          0x0001_0005_0002_0001,
		"VPMAXSW Z2, Z1, Z3" + low:                                          0x0001_0005_0002_0002,
		"VPADDD.BCST pair<>(SB), Z2, Z3" + low:                              0x0000_000C_0001_0009,
		mask + "VPBROADCASTW pair<>(SB), Z3; VPADDUSW Z2, Z1, K1, Z3" + low: 0x0007_000A_FFFF_0007,
		mask + "VPADDW.Z Z2, Z1, K1, Z3" + low:                              0x0000_000A_0001_0000,
		mask + "VPBLENDMW Z2, Z1, K1, Z3" + low:                             0x8000_0005_0002_0001,
		"VEXTRACTI64X4 $1, Z1, Y3" + low:                                    3,
		"VPMINUD Y1, Y1, Y1; VEXTRACTI64X4 $1, Z1, Y3" + low:                0,
		"VMOVDQU64 Z2, sample_a(SI); MOVQ sample_a(SI), AX":                 0x0001_0005_0002_0002,
	} {
		if got, err := run(t, body); got != want || err != nil {
			t.Errorf("%s: got %#x, %v; want %#x", body, got, err, want)
		}
	}
}

func TestFailuresNameTheLineAndTheCause(t *testing.T) {
	for body, want := range map[string]string{
		"VPSHUFB Z1, Z2, Z3":       "unknown instruction VPSHUFB",
		"MOVQ $const_eight, AX":    "const_eight is not among",
		"MOVQ (R16), AX":           "unknown operand (R16)",
		"VPADDW Z1, Z2, K0, Z3":    "cannot be K0",
		"VPADDW Y1, Z2, Z3":        "differ in width",
		"VMOVDQU64 pair<>(SB), Z3": "out of range",
		"MOVQ y+24(FP), AX":        "out of range",
		"MOVQ (BX), AX":            "invalid memory address",
		"JMP nowhere":              "no such label",
	} {
		if _, err := run(t, body); !strings.Contains(fmt.Sprint(err), "f.s:7: "+body) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", body, err, want)
		}
	}
}

// This covers the generator's drivers that no kernel uses.
func TestEveryInstructionThatTheGeneratorNamesIsKnown(t *testing.T) {
	for _, file := range []string{"x86.go", "avx512.go", "avx2.go"} {
		source, err := os.ReadFile("../../kernelgen/" + file)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(`"([A-Z][A-Z0-9]{2,})[ ".]`).FindAllSubmatch(source, -1) {
			name := string(match[1])
			if instructions[name] == nil && !strings.HasPrefix(name, "AVX") && name != "DATA" && name != "GLOBL" {
				t.Errorf("%s can emit %s", file, name)
			}
		}
	}
}
