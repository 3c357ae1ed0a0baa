package readtable

import (
	"strings"
	"testing"

	"freightbid/internal/fault"
)

var otherFormats = map[string]string{
	"\ufeff<!DOCTYPE html><table><tr><td>origin":    "is HTML",
	"\n<table border=\"1\"><tr><td>origin":          "is HTML",
	`<?xml version="1.0"?><Workbook xmlns="urn:x">`: "is XML",
	"\x28\xb5\x2f\xfd\x00\x00":                      "is ZST",
	"%PDF-1.7":                                      "is PDF",
	"SQLite format 3\x00":                           "is SQLITE",
	"o\x00r\x00i\x00":                               "unknown encoding",
}

func TestOtherFormatsAreNamed(t *testing.T) {
	for content, want := range otherFormats {
		if _, err := render(strings.NewReader(content)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestTextThatStartsLikeAnotherFormat(t *testing.T) {
	for _, first := range []string{"PARENT", "[Load]", "{id}", "<id>"} {
		if got, err := render(strings.NewReader(first + ",origin,price\n7,CA,1\n")); got != "06 1 -1" || err != nil {
			t.Errorf("%s: %q, %v", first, got, err)
		}
	}
}
