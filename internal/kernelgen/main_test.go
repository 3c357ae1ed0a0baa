package main

import (
	"os"
	"path/filepath"
	"testing"
)

func TestGeneratedFilesAreCurrent(t *testing.T) {
	generated, err := files()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range generated {
		if got, err := os.ReadFile(filepath.Join("..", "..", name)); err != nil || string(got) != want {
			t.Errorf("%s is stale; run make generate (%v)", name, err)
		}
	}
}
