package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/charset"
)

const (
	maxFileBytes = 4 << 20
	maxNesting   = 16
)

// A document is a JSON text and the first thing found wrong with it.
type document struct {
	name string
	text string
	err  error
}

// A node is a JSON value that remembers where it stands. Unlike a struct filled
// by encoding/json, it keeps the order of keys and notices repeated ones.
type node struct {
	doc       *document
	parent    *node
	key       string // in the parent object; the index in a parent list
	keyOffset int
	offset    int
	token     json.Token // the opening delimiter of an object or list
	children  []*node
}

func parseJSON(name string, data []byte) (*node, error) {
	decoded, err := io.ReadAll(charset.NewReader(bytes.NewReader(data)))
	if err != nil {
		return nil, fault.Inputf("%s: %w", name, err)
	}
	doc := &document{name: name, text: charset.JSON(decoded)}
	decoder := json.NewDecoder(strings.NewReader(doc.text))
	decoder.UseNumber()
	root := &node{doc: doc}
	root.parse(decoder, 0)
	if rest := strings.TrimLeft(doc.text[decoder.InputOffset():], " \t\n"); rest != "" {
		root.failAt(len(doc.text)-len(rest), "found %s after the closing brace, expected the end of the file", excerpt(rest))
	}
	return root, doc.err
}

// next reads a token and returns where it starts.
func (n *node) next(decoder *json.Decoder, expected string) (json.Token, int) {
	before := n.doc.text[decoder.InputOffset():]
	rest := strings.TrimLeft(before, " \t\n,:")
	offset := len(n.doc.text) - len(rest)
	token, err := decoder.Token()
	switch {
	case err == nil:
	case rest == "" || errors.Is(err, io.ErrUnexpectedEOF):
		n.failAt(offset, "the file ends, expected %s", expected)
	case rest[0] == '/' || rest[0] == '#':
		n.failAt(offset, "found a comment, which JSON does not allow")
	case (rest[0] == '}' || rest[0] == ']') && strings.Contains(before[:len(before)-len(rest)], ","):
		n.failAt(offset, "found a comma before %q, which JSON does not allow", rest[0])
	default:
		n.failAt(offset, "found %s, expected %s (%w)", excerpt(rest), expected, err)
	}
	return token, offset
}

func (n *node) parse(decoder *json.Decoder, depth int) {
	n.token, n.offset = n.next(decoder, "a finite number, text in double quotes, a list or an object")
	if _, opens := n.token.(json.Delim); !opens {
		return
	}
	if depth >= maxNesting {
		n.fail("is nested deeper than the limit of %d levels", maxNesting)
	}
	seen := map[string]*node{}
	for n.doc.err == nil && decoder.More() {
		child := &node{doc: n.doc, parent: n, key: fmt.Sprint(len(n.children))}
		if n.isObject() {
			var key json.Token
			key, child.keyOffset = n.next(decoder, "a key in double quotes, after a comma unless it is the first")
			child.key, _ = key.(string)
			if first := seen[child.key]; first != nil {
				line, _ := n.doc.position(first.keyOffset)
				child.failAt(child.keyOffset, "the key is repeated; it first appears on line %d", line)
			}
			seen[child.key] = child
		}
		n.children = append(n.children, child)
		child.parse(decoder, depth+1)
	}
	n.next(decoder, "a comma or a closing bracket")
}

func (n *node) isObject() bool { return n.token == json.Delim('{') }
func (n *node) isList() bool   { return n.token == json.Delim('[') }

// path names the node, as in scenarios.tight.demand_wave_schedule.segments[0].
func (n *node) path() string {
	switch {
	case n.parent == nil:
		return ""
	case n.parent.isList():
		return n.parent.path() + "[" + n.key + "]"
	case n.parent.parent == nil:
		return n.key
	}
	return n.parent.path() + "." + n.key
}

func (n *node) fail(format string, args ...any) { n.failAt(n.offset, format, args...) }

func (n *node) failAt(offset int, format string, args ...any) {
	if n.doc.err != nil {
		return
	}
	line, column := n.doc.position(offset)
	place := fmt.Sprintf("%s: line %d, column %d", n.doc.name, line, column)
	if path := n.path(); path != "" {
		place += ": " + path
	}
	n.doc.err = fault.Inputf("%s: %w", place, fmt.Errorf(format, args...))
}

func (d *document) position(offset int) (line, column int) {
	before := d.text[:offset]
	return 1 + strings.Count(before, "\n"), 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
}

// excerpt quotes the word with which text begins.
func excerpt(text string) string {
	if end := strings.IndexAny(text, ",\n}]"); end > 0 {
		text = text[:end]
	}
	return fmt.Sprintf("%.40q", text)
}
