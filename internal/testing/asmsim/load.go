package asmsim

import (
	"errors"
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Load reads a file of assembly. In place of go_asm.h it takes the constants that the
// file uses, by their Go names, and a value of each struct type whose offsets it uses.
func Load(path string, constants map[string]int64, structs ...any) (*Program, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	p := &Program{path, header(constants, structs), map[string][]byte{}, map[string]*function{}}
	var current *function
	for i, line := range strings.Split(string(text), "\n") {
		line, _, _ = strings.Cut(line, "//")
		line = strings.TrimSpace(line)
		name, rest, _ := strings.Cut(line, " ")
		switch {
		case name == "" || name == "#include" || name == "GLOBL" || name == "PCALIGN":
		case name == "DATA":
			err = p.declareData(rest)
		case name == "TEXT":
			current, err = p.declareFunction(rest)
		case current == nil:
			err = errors.New("expected DATA or TEXT")
		case strings.HasSuffix(line, ":"):
			current.labels[strings.TrimSuffix(line, ":")] = len(current.statements)
		default:
			s := statement{line: i + 1, text: line}
			err = p.parseStatement(&s, name, rest)
			current.statements = append(current.statements, s)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %s: %w", path, i+1, line, err)
		}
	}
	return p, nil
}

// header gives the names that the compiler would write to go_asm.h.
func header(constants map[string]int64, structs []any) map[string]int64 {
	defines := map[string]int64{}
	for name, value := range constants {
		defines["const_"+name] = value
	}
	for _, value := range structs {
		t := reflect.TypeOf(value)
		defines[t.Name()+"__size"] = int64(t.Size())
		for i := range t.NumField() {
			defines[t.Name()+"_"+t.Field(i).Name] = int64(t.Field(i).Offset)
		}
	}
	return defines
}

var (
	identifier  = regexp.MustCompile(`\b[A-Za-z_]\w*`)
	dataLine    = regexp.MustCompile(`^(\w+)<>(\+\d+)?\(SB\)/([1248]), \$(.+)$`)
	textLine    = regexp.MustCompile(`^·(\w+)\(SB\), .*\$0-(\d+)$`)
	vectorName  = regexp.MustCompile(`^([XYZ])([12]?\d|3[01])$`)
	maskName    = regexp.MustCompile(`^K([0-7])$`)
	symbolForm  = regexp.MustCompile(`^(\w+)<>(\+.+)?\(SB\)$`)
	frameForm   = regexp.MustCompile(`^\w+\+(\d+)\(FP\)$`)
	addressForm = regexp.MustCompile(`^(.*?)(?:\(([A-Z][A-Z0-9]+)\))?(?:\(([A-Z][A-Z0-9]+)\*([1248])\))?$`)
)

// evaluate computes a constant expression. The assembler's precedence is Go's.
func (p *Program) evaluate(expression string) (value uint64, err error) {
	if expression == "" {
		return 0, nil
	}
	numeric := identifier.ReplaceAllStringFunc(expression, func(name string) string {
		defined, ok := p.defines[name]
		if !ok {
			err = fmt.Errorf("%s is not among the constants and structs given to Load", name)
		}
		return fmt.Sprintf("(%d)", defined)
	})
	if err != nil {
		return 0, err
	}
	result, err := types.Eval(token.NewFileSet(), nil, token.NoPos, "("+numeric+")&(1<<64-1)")
	if err != nil {
		return 0, err
	}
	value, _ = constant.Uint64Val(result.Value)
	return value, nil
}

// number reads digits that a pattern has matched, or none as zero.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func (p *Program) declareData(text string) error {
	parts := dataLine.FindStringSubmatch(text)
	if parts == nil {
		return errors.New("expected DATA name<>+offset(SB)/size, $value")
	}
	name, offset, size := parts[1], number(parts[2]), number(parts[3])
	if offset < len(p.data[name]) {
		return errors.New("a symbol's data must be in order")
	}
	value, err := p.evaluate(parts[4])
	p.data[name] = append(p.data[name], make([]byte, offset+size-len(p.data[name]))...)
	putUint(p.data[name][offset:], value)
	return err
}

func (p *Program) declareFunction(text string) (*function, error) {
	parts := textLine.FindStringSubmatch(text)
	if parts == nil {
		return nil, errors.New("expected TEXT ·name(SB), flags, $0-size")
	}
	f := &function{frameSize: number(parts[2]), labels: map[string]int{}}
	p.functions[parts[1]] = f
	return f, nil
}

func (p *Program) parseStatement(s *statement, name, operands string) error {
	name, s.zeroing = strings.CutSuffix(name, ".Z")
	name, s.spread = strings.CutSuffix(name, ".BCST")
	if s.run = instructions[name]; s.run == nil {
		return fmt.Errorf("unknown instruction %s: add it to the table in asmsim/instructions.go", name)
	}
	if name[0] == 'J' {
		s.operands = []operand{{kind: label, label: operands}}
		return nil
	}
	for text := range strings.FieldsFuncSeq(operands, func(r rune) bool { return r == ',' }) {
		o, err := p.parseOperand(strings.TrimSpace(text))
		if err != nil {
			return err
		}
		s.operands, s.width = append(s.operands, o), max(s.width, o.width)
	}
	// In a vector instruction, a K register just before the result guards it.
	if at := len(s.operands) - 2; name[0] == 'V' && at > 0 && s.operands[at].kind == maskRegister {
		if s.mask = s.operands[at].register; s.mask == 0 {
			return errors.New("a mask cannot be K0")
		}
		s.operands = slices.Delete(s.operands, at, at+1)
	}
	return nil
}

var generalNames = []string{"AX", "BX", "CX", "DX", "SI", "DI", "BP", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15"}

func (p *Program) parseOperand(text string) (o operand, err error) {
	if expression, ok := strings.CutPrefix(text, "$"); ok {
		value, err := p.evaluate(expression)
		return operand{kind: immediate, value: value}, err
	}
	if register := slices.Index(generalNames, text); register >= 0 {
		return operand{kind: generalRegister, register: register}, nil
	}
	if parts := vectorName.FindStringSubmatch(text); parts != nil {
		return operand{kind: vectorRegister, register: number(parts[2]), width: 16 << (parts[1][0] - 'X')}, nil
	}
	if parts := maskName.FindStringSubmatch(text); parts != nil {
		return operand{kind: maskRegister, register: number(parts[1])}, nil
	}
	if parts := frameForm.FindStringSubmatch(text); parts != nil {
		return operand{kind: inFrame, value: uint64(number(parts[1]))}, nil
	}
	if parts := symbolForm.FindStringSubmatch(text); parts != nil {
		if p.data[parts[1]] == nil {
			return o, fmt.Errorf("no DATA above declares %s", parts[1])
		}
		offset, err := p.evaluate(parts[2])
		return operand{kind: inSymbol, symbol: p.data[parts[1]], value: offset}, err
	}

	parts := addressForm.FindStringSubmatch(text)
	o = operand{kind: inMemory, register: slices.Index(generalNames, parts[2]), index: slices.Index(generalNames, parts[3]), scale: number(parts[4])}
	if parts[1] == text || parts[2] != "" && o.register < 0 || parts[3] != "" && o.index < 0 {
		return o, fmt.Errorf("unknown operand %s", text)
	}
	o.value, err = p.evaluate(parts[1])
	return o, err
}
