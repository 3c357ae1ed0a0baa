package repotest

import (
	"go/ast"
	"go/parser"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestTheReleasesGoNamesRemain(t *testing.T) {
	for _, line := range broken(sharedtest.ReleasedNames(t, "go.txt"), strings.Split(goAPI(t), "\n")) {
		t.Errorf("gone or changed since %s: %s", sharedtest.Release, line)
	}
}

// broken returns the lines of a released listing that the current one lacks.
func broken(released, current []string) []string {
	kept := map[string]bool{}
	for _, line := range current {
		kept[withoutParameterNames(line)] = true
	}
	return slices.DeleteFunc(slices.Clone(released), func(line string) bool { return kept[withoutParameterNames(line)] })
}

// declaration splits a line of the listing into a name and its type.
var declaration = regexp.MustCompile(`^(\S+: (?:func (?:\(\S+\)\.)?\w+|\w+ \S+ ))(.*)`)

// withoutParameterNames drops the one part of a line that no caller depends on.
func withoutParameterNames(line string) string {
	parts := declaration.FindStringSubmatch(line)
	if parts == nil {
		return line
	}
	name, source := parts[1], strings.ReplaceAll(parts[2], "/", "_") // an import path becomes an identifier
	if strings.HasPrefix(source, "(") {
		source = "func" + source
	}
	expression, err := parser.ParseExpr(source)
	if err != nil { // such as "untyped int"
		return line
	}
	ast.Inspect(expression, func(node ast.Node) bool {
		if function, ok := node.(*ast.FuncType); ok {
			for _, list := range []*ast.FieldList{function.Params, function.Results} {
				for i := range list.NumFields() { // the listing gives each its own type
					list.List[i].Names = nil
				}
			}
		}
		return true
	})
	return name + types.ExprString(expression)
}

func TestOnlyWhatBreaksACallerIsABreak(t *testing.T) {
	const (
		method = "soa: func (*Fleet).Try(id int32, each func(job *io/replay.Job)) (ok bool)"
		field  = "engine: field Result.Profit Dollars"
		iface  = "engine: type Policy interface{Decide(*State) error}"
	)
	for _, c := range []struct {
		released, current string
		breaks            bool
	}{
		{method, "soa: func (*Fleet).Try(truck int32, visit func(j *io/replay.Job)) bool", false},
		{method, "soa: func (*Fleet).Try(id int64, each func(job *io/replay.Job)) (ok bool)", true},
		{method, "soa: func (*Fleet).Attempt(id int32, each func(job *io/replay.Job)) (ok bool)", true},
		{field, field + "\nengine: field Result.Cost Dollars", false},
		{field, "engine: field Result.Profit float64", true},
		{field, "", true},
		{iface, "engine: type Policy interface{Decide(*State) error; Name() string}", true},
	} {
		if got := broken([]string{c.released}, strings.Split(c.current, "\n")); (len(got) > 0) != c.breaks {
			t.Errorf("from %q to %q: broken is %q", c.released, c.current, got)
		}
	}
}
