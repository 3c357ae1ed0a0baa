package network

import (
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"freightbid/internal/testing/sharedtest"
)

// mirror serves the published tables locally. If last is not nil, it answers
// for the last of them.
func mirror(t *testing.T, last http.HandlerFunc) (url string, requests *atomic.Int32) {
	t.Helper()
	files, requests := http.FileServer(http.Dir(sharedtest.Path(t, "data"))), new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		if last != nil && r.URL.Path == "/"+publishedFiles[len(publishedFiles)-1].name {
			last(w, r)
			return
		}
		files.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL, requests
}

func TestPublishedIsFetchedOnceAndRepaired(t *testing.T) {
	url, requests := mirror(t, nil)
	cache := t.TempDir()
	t.Setenv("FBB_DATA_URL", url+"/")
	t.Setenv("FBB_CACHE_DIR", cache)
	load(t, Source{Data: Published})
	tables := load(t, Source{Data: Published})
	if requests.Load() != 4 || !strings.HasPrefix(tables.Lanes.Path, cache) {
		t.Fatalf("%d requests, %+v", requests.Load(), tables.Lanes)
	}
	write(t, tables.Lanes.Path, "altered")
	if tables = load(t, Source{Data: Published}); requests.Load() != 5 || tables.Lanes.SHA256 != publishedFiles[0].sha256 {
		t.Errorf("%d requests, %+v", requests.Load(), tables.Lanes)
	}
}

func TestFailedFetchStoresNothing(t *testing.T) {
	for want, last := range map[string]http.HandlerFunc{
		"404 Not Found":  http.NotFound,
		"found SHA-256":  func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte("Please log in")) },
		"unexpected EOF": func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "99") },
		"Timeout":        func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
	} {
		url, _ := mirror(t, last)
		cache := Cache{Dir: filepath.Join(t.TempDir(), "cache"), URL: url}
		if want == "Timeout" {
			cache.Timeout = 100 * time.Millisecond
		}
		if _, err := cache.Fetch(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
		if _, err := os.Stat(cache.Dir); !os.IsNotExist(err) {
			t.Errorf("%s: the cache was written", want)
		}
	}
}
