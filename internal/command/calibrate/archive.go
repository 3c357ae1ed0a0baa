package calibrate

import (
	"archive/zip"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"freightbid/internal/fault"
	"freightbid/internal/tabular/readtable"
)

// fafFile is an open FAF table, alone or inside a zip archive.
type fafFile struct {
	*readtable.Reader
	name    string
	digest  func() (string, error)
	archive io.Closer // nil unless zipped
}

func (f *fafFile) Close() {
	_ = f.Reader.Close() // nothing was written
	if f.archive != nil {
		_ = f.archive.Close()
	}
}

// openFAF opens the table at name. A zip archive is unpacked as it is read.
func openFAF(name string, columns []readtable.Column, progress func(done, total int)) (*fafFile, error) {
	archive, err := openArchive(name)
	if err != nil {
		return nil, err
	}
	if archive == nil {
		r, err := readtable.Open(name, columns...)
		if err != nil {
			return nil, err
		}
		return &fafFile{Reader: r, name: name, digest: r.SHA256}, nil
	}
	f, err := openMember(name, archive, columns, progress)
	if err != nil {
		_ = archive.Close() // the first error says more
		return nil, err
	}
	f.archive, f.digest = archive, func() (string, error) { return fileSHA256(name) }
	return f, nil
}

// openArchive returns nil for whatever package readtable should read or refuse,
// which includes pipes and workbooks, though those are zip files too.
func openArchive(name string) (*zip.ReadCloser, error) {
	if !isRegular(name) {
		return nil, nil
	}
	archive, err := zip.OpenReader(name)
	switch {
	case err != nil && strings.EqualFold(path.Ext(name), ".zip"):
		return nil, fault.Inputf("%s: %w; was the download cut short?", name, err)
	case archive == nil:
		return nil, nil
	case slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "[Content_Types].xml" }):
		return nil, archive.Close()
	}
	return archive, nil
}

func isRegular(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// openMember opens the one CSV file of the archive that has the columns. FAF
// ships a workbook of metadata beside it.
func openMember(name string, archive *zip.ReadCloser, columns []readtable.Column, progress func(done, total int)) (*fafFile, error) {
	var found []*fafFile
	var refusals []error
	for _, member := range archive.File {
		if !strings.EqualFold(path.Ext(member.Name), ".csv") || strings.HasPrefix(path.Base(member.Name), ".") {
			continue
		}
		label := name + ": " + member.Name
		content, err := member.Open()
		if err != nil {
			return nil, fault.Inputf("%s: %w; unpack it and pass the CSV file", label, err)
		}
		counted := &countingReader{Reader: content, total: int(member.UncompressedSize64), progress: progress}
		if r, err := readtable.NewReader(label, counted, columns...); err != nil {
			refusals = append(refusals, err)
		} else {
			found = append(found, &fafFile{Reader: r, name: label})
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, fault.Inputf("found several tables of flows (%s and %s), expected one; unpack the one to use", found[0].name, found[1].name)
	case len(refusals) > 0:
		return nil, errors.Join(refusals...)
	}
	return nil, fault.Inputf("%s: found no CSV file in the archive, expected FAF's state file in CSV format", name)
}

type countingReader struct {
	io.Reader
	done, total int
	progress    func(done, total int)
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.Reader.Read(p)
	c.done += n
	c.progress(c.done, c.total)
	return n, err
}

func fileSHA256(name string) (string, error) {
	file, err := os.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}
