package report

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// EarlierFiles names a report that lies in a folder: its page, and the plots and
// tables that the page names. Release 0.1.0 kept no other record of a report outside
// its run's folder.
func EarlierFiles(dir string) []string {
	page, err := os.ReadFile(filepath.Join(dir, PageName))
	if err != nil || !bytes.HasPrefix(page, []byte("<!DOCTYPE html>")) || !bytes.Contains(page, []byte(" · FreightBid report</title>")) {
		return nil
	}
	names := []string{PageName}
	for _, match := range regexp.MustCompile(`<span class="file">(report_\w+\.(?:svg|tex))</span>`).FindAllSubmatch(page, -1) {
		names = append(names, string(match[1]), strings.Replace(string(match[1]), ".svg", ".pdf", 1))
	}
	return names
}
