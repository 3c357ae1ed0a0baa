package folder

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/google/shlex"

	"freightbid/internal/tabular/printtable"
)

// ProgramsKey is the key, in an identity and a manifest, for the [Program] of each
// policy that --policy-cmd defines.
const ProgramsKey = "policy_commands"

const (
	programFlag = "--policy-cmd"
	formerKey   = "former_identity_sha256"
)

// Program is all that is stored of a policy's command, whose arguments may hold a key.
type Program struct {
	Name          string   `json:"program"`
	CommandSHA256 string   `json:"command_sha256"`
	FileSHA256    []string `json:"sha256"`
}

// NewProgram returns the record of a command, given the checksums of its files.
func NewProgram(command string, fileSHA256 []string) Program {
	p := Program{CommandSHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(command))), FileSHA256: fileSHA256}
	if words, _ := shlex.Split(command); len(words) > 0 { // a command that ran has some
		p.Name = path.Base(strings.ReplaceAll(words[0], `\`, "/"))
	}
	return p
}

// hideArguments cuts each --policy-cmd of a command line down to NAME=PROGRAM.
func hideArguments(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		definition, joined := strings.CutPrefix(arg, programFlag+"=")
		if joined || i > 0 && args[i-1] == programFlag {
			name, command, _ := strings.Cut(definition, "=")
			args[i] = strings.TrimSuffix(arg, definition) + name + "=" + NewProgram(command, nil).Name + " ..."
		}
	}
	return args
}

// migratePrograms hides the commands that a record of 0.1.0 or 0.2.0 holds whole.
func migratePrograms(record Object) Object {
	var (
		identity struct{ Settings Object }
		line     string
	)
	if record.Get("identity", &identity) == nil {
		if sum := checksumOf(identity.Settings); sum != checksumOf(hidePrograms(identity.Settings)) {
			record = hidePrograms(record)
			record.set(formerKey, sum)
		}
	}
	if record.Get("command", &line) == nil && strings.Contains(line, programFlag) {
		args, _ := shlex.Split(line) // fbb quoted it
		record.set("command", printtable.ShellWords(hideArguments(args)...))
	}
	return record
}

// hidePrograms makes a [Program] of each whole command, at any depth.
func hidePrograms(record Object) Object {
	record = slices.Clone(record)
	for i, field := range record {
		var inner Object
		data, _ := field.Value.(json.RawMessage) // what was not read from a file has none
		if field.Key != ProgramsKey && !bytes.Contains(data, []byte(ProgramsKey)) || json.Unmarshal(data, &inner) != nil {
			continue
		}
		for k, policy := range inner {
			var whole struct {
				Command string
				SHA256  []string
			}
			if field.Key == ProgramsKey && inner.Get(policy.Key, &whole) == nil && whole.Command != "" {
				inner[k].Value = NewProgram(whole.Command, whole.SHA256)
			}
		}
		record[i].Value = hidePrograms(inner)
	}
	return record
}

// FormerFingerprint returns, in hexadecimal, the SHA-256 of the identity under which
// the work in dir was begun, if reading has migrated that identity. The work's journal
// may still have it.
func FormerFingerprint(dir string) string {
	found, _ := readContents(dir) // without a record there is no migration
	return found.former
}
