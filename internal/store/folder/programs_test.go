package folder

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"testing"
)

func withProgram(dir, command string) Options {
	o := options(dir)
	o.Args = []string{"fbb", "run", "--policy-cmd", "mine=" + command, "--policy-cmd=other=" + command, "--trace"}
	o.Identity = Object{{ProgramsKey, Object{{"mine", NewProgram(command, []string{"0a"})}}}}
	return o
}

func TestOnlyAProgramsNameIsStored(t *testing.T) {
	dir := t.TempDir()
	check(t, open(t, withProgram(dir, "/bin/python3 p.py --key hush")).Finish())
	manifest := snapshot(t, dir)[ManifestName]
	if want := `fbb run --policy-cmd 'mine=python3 ...' '--policy-cmd=other=python3 ...' --trace`; strings.Contains(manifest, "hush") || !strings.Contains(manifest, want) {
		t.Errorf("the manifest has the key, or lacks %s:\n%s", want, manifest)
	}
	_, err := Open(withProgram(dir, "/bin/python3 p.py --key other"))
	wantRefusal(t, err, "--policy-cmd mine has another command")
}

func TestAWholeCommandIsHiddenAsItIsRead(t *testing.T) {
	const programs = `"policy_commands":{"mine":{"command":"python3 p.py --key 'hush <now>'","sha256":["0a"]}}`
	dir := t.TempDir()
	put(t, dir, ManifestName, `{"format_version":1,"command":"fbb run --policy-cmd 'mine=python3 p.py --key '\\''hush <now>'\\'''",`+
		programs+`,"files":[],"identity":{"command":"run","settings":{`+programs+`}}}`)
	manifest, err := ReadManifest(dir)
	check(t, err)
	text, err := encode(manifest)
	check(t, err)
	if strings.Contains(string(text), "hush") || strings.Count(string(text), "python3") != 3 {
		t.Errorf("read as:\n%s", text)
	}
	identity := strings.NewReplacer("<", `\u003c`, ">", `\u003e`).Replace("{" + programs + "}")
	want := fmt.Sprintf("%x", sha256.Sum256([]byte(identity)))

	report, err := Extend(options(dir))
	check(t, err)
	check(t, report.Finish())
	if got := FormerFingerprint(dir); got != want || strings.Contains(snapshot(t, dir)[ManifestName], "hush") {
		t.Errorf("once rewritten, the manifest has the key, or the fingerprint %q for %q", got, want)
	}
	if !open(t, withProgram(dir, "python3 p.py --key 'hush <now>'")).Resumed() {
		t.Error("the same command is other work")
	}
}
