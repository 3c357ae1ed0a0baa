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

// Command is a named program. As JSON it is what decides the program's results.
type Command struct {
	Name string `json:"-"`
	Line string `json:"command"`
	// Checksums cover the program, if it is named by path, and its first argument
	// that is a file. An edited script thus does not resume the old one's run.
	Checksums []string `json:"sha256"`

	args []string
}

// Parse reads NAME=COMMAND and checks that the program exists, without starting it.
func Parse(definition string) (*Command, error) {
	name, line, found := strings.Cut(definition, "=")
	c := &Command{Name: strings.TrimSpace(name), Line: strings.TrimSpace(line), Checksums: []string{}}
	if !found || !validName().MatchString(c.Name) {
		return nil, errors.New(`expected NAME=COMMAND with a name of letters, digits and _ . + -, as in "mine=python3 policy.py"`)
	}
	var err error
	if c.args, err = shlex.Split(c.Line); err != nil {
		return nil, fmt.Errorf("the command has an unclosed quote or escape: %w", err)
	}
	if len(c.args) == 0 {
		return nil, errors.New("expected a command after the =")
	}
	if _, err := exec.LookPath(c.args[0]); err != nil {
		return nil, fmt.Errorf("%w; the command runs without a shell, and its first word must be a program", err)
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
