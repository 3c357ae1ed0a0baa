package config

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"freightbid/internal/fault"
)

// The methods here record the first problem in the document and return a zero
// value, so that the code that reads a configuration is a plain list of keys.

func (n *node) reject(expected string) {
	found := excerpt(n.doc.text[n.offset:])
	if text, ok := n.token.(string); ok {
		found = "the text " + excerpt(text)
	} else if n.isObject() {
		found = "an object"
	} else if n.isList() {
		found = "a list"
	} else {
		found = strings.TrimSpace(strings.Trim(found, `"`))
	}
	n.fail("found %s, expected %s", found, expected)
}

// entries returns the members of an object whose keys the user chooses.
func (n *node) entries() []*node {
	if !n.isObject() {
		n.reject("an object")
		return nil
	}
	return n.children
}

// allow refuses other keys than these. Keys that start with "_" are comments.
func (n *node) allow(keys ...string) {
	for _, child := range n.entries() {
		if !slices.Contains(keys, child.key) && !strings.HasPrefix(child.key, "_") {
			n.failAt(child.keyOffset, "%w", fault.Unknown("key", child.key, keys))
		}
	}
}

// optional returns a key's value, or nil if the key is absent or null.
func (n *node) optional(key string) *node {
	if child := n.child(key); child != nil && child.token != nil {
		return child
	}
	return nil
}

func (n *node) required(key string) *node {
	child := n.child(key)
	if child == nil {
		n.fail("the key %q is missing", key)
		return &node{doc: n.doc}
	}
	return child
}

func (n *node) child(key string) *node {
	for _, child := range n.entries() {
		if child.key == key {
			return child
		}
	}
	return nil
}

func (n *node) list() []*node {
	if !n.isList() {
		n.reject("a list")
		return nil
	}
	return n.children
}

func (n *node) text() string {
	text, ok := n.token.(string)
	if !ok {
		n.reject("text in double quotes")
	}
	return text
}

func (n *node) optionalText(key string) string {
	if child := n.optional(key); child != nil {
		return child.text()
	}
	return ""
}

// name is text that will stand in tables and on the terminal.
func (n *node) name() string {
	text := n.text()
	if !isName(text) {
		n.reject("a name on one line")
	}
	return text
}

func isName(text string) bool {
	return strings.TrimSpace(text) != "" && !strings.ContainsFunc(text, unicode.IsControl)
}

func (n *node) number(low, high float64) float64 { return n.within("a number", low, high, false) }

func (n *node) whole(low, high float64) int { return int(n.within("a whole number", low, high, true)) }

func (n *node) within(kind string, low, high float64, whole bool) float64 {
	literal, _ := n.token.(json.Number)
	x, err := literal.Float64()
	if err != nil || x < low || x > high || whole && x != math.Trunc(x) {
		plain := func(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
		n.reject(kind + " from " + plain(low) + " to " + plain(high))
		return 0
	}
	return x
}

// distinct reads a list in which no item may come twice.
func distinct[T comparable](n *node, read func(*node) T) []T {
	var items []T
	seen := map[T]bool{}
	for _, child := range n.list() {
		item := read(child)
		if seen[item] {
			child.fail("%v is listed twice", item)
		}
		items, seen[item] = append(items, item), true
	}
	return items
}
