package printtable

import "strings"

// Wrap makes a paragraph printable, and breaks it between words for a terminal.
func Wrap(text string) string {
	const width = 100
	var lines []string
	for word := range strings.SplitSeq(Printable(text), " ") {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
