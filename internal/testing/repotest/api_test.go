package repotest

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestGoAPIIsAsListed(t *testing.T) {
	sharedtest.MatchFile(t, "api/go.txt", goAPI(t))
}

// goAPI lists the public packages' exported names, one on each line.
func goAPI(t *testing.T) string {
	t.Helper()
	exports, public := map[string]string{}, []string{}
	for line := range strings.Lines(goTool(t, nil, "list", "-export", "-deps", "-f", "{{.ImportPath}}\t{{.Name}}\t{{.Export}}", "./cmd/cli")) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		if len(fields) != 3 {
			continue // a note of a download
		}
		exports[fields[0]] = fields[2]
		if path := fields[0]; strings.HasPrefix(path, "freightbid/") && !strings.Contains(path, "/internal/") {
			public = append(public, path)
		}
	}
	from := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	slices.Sort(public)
	var listing strings.Builder
	for _, path := range public {
		pkg, err := from.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, line := range describe(pkg) {
			if strings.Contains(line, "/internal/") {
				t.Errorf("%s exports a type that users cannot name: %s", path, line)
			}
			fmt.Fprintf(&listing, "%s: %s\n", strings.TrimPrefix(path, "freightbid/"), line)
		}
	}
	return listing.String()
}

func describe(pkg *types.Package) (lines []string) {
	qualify := func(other *types.Package) string {
		if other == pkg {
			return ""
		}
		return other.Path()
	}
	for _, name := range pkg.Scope().Names() {
		object := pkg.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		named, isNamed := object.Type().(*types.Named)
		if _, isType := object.(*types.TypeName); !isType || !isNamed {
			lines = append(lines, types.ObjectString(object, qualify))
			continue
		}
		if fields, ok := named.Underlying().(*types.Struct); ok {
			lines = append(lines, "type "+name+" struct")
			for field := range fields.Fields() {
				if field.Exported() {
					lines = append(lines, fmt.Sprintf("field %s.%s %s", name, field.Name(), types.TypeString(field.Type(), qualify)))
				}
			}
		} else {
			lines = append(lines, types.ObjectString(object, qualify))
		}
		for method := range named.Methods() {
			if method.Exported() {
				lines = append(lines, types.ObjectString(method, qualify))
			}
		}
	}
	return lines
}
