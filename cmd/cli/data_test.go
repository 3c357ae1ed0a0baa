package cli

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"freightbid/internal/testing/sharedtest"
)

func TestFetchedTablesWorkOffline(t *testing.T) {
	mirror := httptest.NewServer(http.FileServer(http.Dir(sharedtest.Path(t, "data"))))
	defer mirror.Close()
	cache := t.TempDir()
	t.Setenv("FBB_DATA_URL", mirror.URL)
	t.Setenv("FBB_CACHE_DIR", cache)
	if got := fbb(t, "data", "fetch"); !strings.HasPrefix(got, cache) {
		t.Errorf("stored in %q", got)
	}
	mirror.Close()
	dir := runInto(t, "run --preset smoke --policies bid_price --data published")
	if name, _ := readRunManifest(t, dir)["network"].(string); !strings.HasPrefix(name, "published") {
		t.Errorf("the network is %q", name)
	}
}
