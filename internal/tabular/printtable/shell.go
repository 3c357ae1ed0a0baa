package printtable

import (
	"regexp"
	"slices"
	"strings"
)

// ShellWords writes words so that a POSIX shell reads them back as they are.
func ShellWords(words ...string) string {
	plain := regexp.MustCompile(`^[\w@%+=:,./-]+$`)
	quoted := slices.Clone(words)
	for i, word := range words {
		if !plain.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
