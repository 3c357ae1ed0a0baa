package report

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

// inspector loads the report in a phone's width, a laptop's and a desktop's, and prints
// what the browser made of each. Only on the phone may a table of results scroll. The last
// frame lacks the plots' font, and draws their text in a much wider one.
const inspector = `<!DOCTYPE html><pre id="found"></pre>
<iframe src="report.html" width="360"></iframe><iframe src="report.html" width="1100"></iframe><iframe src="report.html" width="1300"></iframe>
<iframe src="report.html" width="1400" class="fontless"></iframe>
<script>
onload = () => { for (const frame of document.querySelectorAll("iframe")) {
  const page = frame.contentDocument, plots = [...page.querySelectorAll("svg")];
  if (frame.className) plots.forEach(svg => svg.setAttribute("font-family", "monospace"));
  const within = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
  const whole = svg => [...svg.querySelectorAll("text")].every(text => within(text.getBoundingClientRect(), svg.getBoundingClientRect()));
  const overlap = (a, b, slack) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - slack && b.top < a.bottom - slack;
  // A label may lie wholly on a bar, which is a thick stroke, but not partly under one or under another label.
  const clipped = svg => {
    const texts = [...svg.querySelectorAll("text")], box = element => element.getBoundingClientRect();
    const bars = [...svg.querySelectorAll("path")].filter(path => parseFloat(path.style.strokeWidth) >= 14).map(box);
    return texts.filter(text => texts.some(other => other != text && overlap(box(text), box(other), 5)) ||
      bars.some(bar => overlap(box(text), bar, 0) && (box(text).left < bar.left || box(text).right > bar.right))).map(text => text.textContent);
  };
  found.textContent += [frame.width, "plots", plots.length,
    "legible", plots.every(svg => svg.getBoundingClientRect().width >= 300), "whole", plots.every(whole), "clipped", JSON.stringify(plots.flatMap(clipped)),
    "fits", page.documentElement.scrollWidth <= page.documentElement.clientWidth,
    "columns", frame.width < 600 || [...page.querySelectorAll("div.panel .scroll")].every(table => table.scrollWidth <= table.clientWidth + 1),
    "scripts", page.scripts.length, "named", page.body.innerText.includes("<" + "script>"),
    "fetched", frame.contentWindow.performance.getEntriesByType("resource").length].join(" ") + "\n";
}};
</script>`

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("chromium is not on PATH")
	}
	t.Skip("chromium is not on PATH")
	return ""
}

func TestPageInChromium(t *testing.T) {
	chromium, made := findChromium(t), build(t, Options{
		Dir: awkward().with(dutyFolder()).with(scalingFolder(3)).with(latencyFolder()).write(t), Others: []string{otherMachine().write(t)},
	})
	server := httptest.NewServer(http.FileServer(http.Dir(files{"index.html": inspector, PageName: made[PageName]}.write(t))))
	defer server.Close()

	// Not t.TempDir: the browser's children may still be writing when the test ends.
	profile, err := os.MkdirTemp("", "chromium")
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile)
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + profile, "--dump-dom"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // it will not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	browser := exec.CommandContext(ctx, chromium, append(args, server.URL)...)
	var log strings.Builder
	browser.Stderr = &log
	dom, err := browser.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &log)
	}

	plots := 0
	for name := range made {
		if strings.HasSuffix(name, ".svg") {
			plots++
		}
	}
	found := regexp.MustCompile(`(?s)<pre.*</pre>`).Find(dom)
	for _, width := range []int{360, 1100, 1300, 1400} {
		want := fmt.Sprintf("%d plots %d legible true whole true clipped [] fits true columns true scripts 0 named true fetched 0", width, plots)
		if !strings.Contains(string(found), want) {
			t.Errorf("got %s, want %s", found, want)
		}
	}
}
