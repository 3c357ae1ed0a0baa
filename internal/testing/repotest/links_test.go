package repotest

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"freightbid/internal/testing/sharedtest"
)

var (
	fencedCode  = regexp.MustCompile("(?ms)^```.*?^```")
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	link        = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN_ -]`)
)

// prose returns a page less its code blocks. A page that cannot be read has none.
func prose(files fs.FS, page string) string {
	text, _ := fs.ReadFile(files, page)
	return fencedCode.ReplaceAllString(string(text), "")
}

// anchors names a page's headings as GitHub does.
func anchors(text string) (names []string) {
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		name := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		if seen[name]++; seen[name] > 1 {
			name = fmt.Sprintf("%s-%d", name, seen[name]-1)
		}
		names = append(names, name)
	}
	return names
}

// deadLinks lists a page's relative links that lead to no file or no heading.
func deadLinks(files fs.FS, page string) (dead []string) {
	for _, match := range link.FindAllStringSubmatch(inlineCode.ReplaceAllString(prose(files, page), ""), -1) {
		if strings.Contains(match[1], "://") {
			continue
		}
		target := page
		file, anchor, _ := strings.Cut(match[1], "#")
		if file != "" {
			target = path.Join(path.Dir(page), file)
		}
		if _, err := fs.Stat(files, target); err != nil || anchor != "" && !slices.Contains(anchors(prose(files, target)), anchor) {
			dead = append(dead, match[1])
		}
	}
	return dead
}

func TestDocsHaveNoDeadLinks(t *testing.T) {
	checkout := os.DirFS(sharedtest.Root(t))
	pages, err := fs.Glob(checkout, "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no pages: %v", err)
	}
	for _, page := range append(pages, "README.md") {
		for _, target := range deadLinks(checkout, page) {
			t.Errorf("%s links to %s, which does not exist", page, target)
		}
	}
}

func TestDeadLinksAreFound(t *testing.T) {
	files := fstest.MapFS{
		"docs/a.md": {Data: []byte("# Top\n[1](#top) [2](../b.md#its-ρ) [3](../b.md#code) [4](b.md) [5](#end) `[6](c.md)`")},
		"b.md":      {Data: []byte("## It's `ρ`\n```sh\n# code\n```\n")},
	}
	if got, want := deadLinks(files, "docs/a.md"), []string{"../b.md#code", "b.md", "#end"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
