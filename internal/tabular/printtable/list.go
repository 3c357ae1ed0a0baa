package printtable

import (
	"strconv"
	"strings"
)

// List joins the first items with commas, and counts the rest.
func List(items []string, most int) string {
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return strings.Join(items[:most], ", ") + ", and " + Count(len(items)-most) + " more"
}

// Quoted returns users' texts in quotes.
func Quoted(texts []string) []string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = strconv.Quote(text)
	}
	return quoted
}
