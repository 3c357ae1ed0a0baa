package repotest

import (
	"strings"
	"testing"
)

// Each of these adds megabytes to fbb and many seconds to a first build, and comes in
// through one innocent import, such as Arrow's pqarrow.
func TestHeavyPackagesAreNotLinked(t *testing.T) {
	linked := goTool(t, nil, "list", "-deps", "./cmd/fbb")
	if !strings.Contains(linked, "github.com/apache/arrow/go/v17/parquet/file\n") {
		t.Fatalf("Arrow's Parquet writer is not among the packages of fbb:\n%s", linked)
	}
	for _, heavy := range []string{"google.golang.org/grpc", "/arrow/compute"} {
		if strings.Contains(linked, heavy) {
			t.Errorf("fbb links %s", heavy)
		}
	}
}
