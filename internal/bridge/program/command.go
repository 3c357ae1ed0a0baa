package program

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/google/shlex"
)

// The pattern is compiled on first use: its Unicode classes would otherwise be
// built at the start of every command.
var validName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\pL\pN_][\pL\pN_.+-]*$`) })

// IsName reports whether a policy may have a name.
func IsName(name string) bool { return validName().MatchString(name) }

// Command is a named program. Its arguments may hold a key, so no message has them.
type Command struct {
	Name string
	Line string
	// Checksums cover the program, if it is named by path, and its first argument
	// that is a file. An edited script thus does not resume the old one's run.
	Checksums []string

	args []string
}

// Parse reads NAME=COMMAND and checks that the program exists, without starting it.
func Parse(definition string) (*Command, error) {
	name, line, found := strings.Cut(definition, "=")
	c := &Command{Name: strings.TrimSpace(name), Line: strings.TrimSpace(line), Checksums: []string{}}
	if !found || !IsName(c.Name) {
		return nil, errors.New(`expected NAME=COMMAND with a name of letters, digits and _ . + -, as in "mine=python3 policy.py"`)
	}
	var err error
	if c.args, err = shlex.Split(c.Line); err != nil {
		return nil, fmt.Errorf("the command of %s has an unclosed quote or escape: %w", c.Name, err)
	}
	if len(c.args) == 0 {
		return nil, fmt.Errorf("expected a command after %s=", c.Name)
	}
	if _, err := exec.LookPath(c.args[0]); err != nil {
		word, _, _ := strings.Cut(c.args[0], "=") // as in KEY=value, for a shell
		word, _, _ = strings.Cut(word, " ")       // or a whole command in quotes
		return nil, fmt.Errorf("%s cannot run %q: %w; the command runs without a shell, and its first word must be a program", c.Name, word, cause(err))
	}
	for i, word := range c.args {
		if i == 0 && filepath.Base(word) == word {
			continue // found on the PATH, so it may differ between the nodes of one run
		}
		if sum, ok := checksum(word); ok {
			if c.Checksums = append(c.Checksums, sum); i > 0 {
				break
			}
		}
	}
	return c, nil
}

// cause strips an error of the paths that it names.
func cause(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}

func checksum(path string) (string, bool) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	file, err := os.Open(path)
	if err != nil {
		return "", false
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err == nil
}
