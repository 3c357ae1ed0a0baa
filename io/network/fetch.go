package network

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"freightbid/internal/host/atomicfile"
)

const (
	publishedCommit = "5730f29baa15821f31565e0e8358371e55772214"
	publishedURL    = "https://raw.githubusercontent.com/aswincsekar/freightbidbench/" + publishedCommit + "/data/processed"
	maxDownload     = 16 << 20
)

type publishedFile struct{ name, sha256 string }

// The last two are what the lane table was built from.
var publishedFiles = [...]publishedFile{
	{LaneTable + ".csv", "b34c145a001d7c46add821c89a646c005bef269cae42b7631da668dae26111bd"},
	{ImbalanceTable + ".csv", "acd3907e5e0dd5ded55bfee34956dca0c5b99cb23adc5231d7d15e2d9a5ee9c9"},
	{"faf_state_lane_intensities_2024.csv", "986070cd119cc9867821fcf80c27136e99f49d9c843be6f84c6974701c6d8699"},
	{"usda_fvwtrk_rate_quotes.csv", "0bfcc7cabfb98e7fd95989564aecf8668079b30b93c4db73fef65efceba1bb5c"},
}

// Cache keeps the published tables on this machine. The zero value is ready.
type Cache struct {
	// Dir is the cache folder. If empty, it is $FBB_CACHE_DIR, or else
	// freightbid in the user's cache folder.
	Dir string
	// URL is the folder to download from. If empty, it is $FBB_DATA_URL, or else
	// the reference's repository at a fixed commit.
	URL string
	// Timeout limits each download. If zero, it is one minute.
	Timeout time.Duration
}

// Fetch returns the folder that holds the published tables, after downloading
// any that are missing or altered. Nothing is stored unless every download has
// its known checksum. Processes may share a cache.
func (c Cache) Fetch(ctx context.Context) (string, error) {
	dir, err := c.folder()
	if err != nil {
		return "", err
	}
	downloads := map[string][]byte{}
	for _, file := range publishedFiles {
		path := filepath.Join(dir, file.name)
		if data, err := os.ReadFile(path); err == nil && checksum(data) == file.sha256 {
			continue
		}
		if downloads[path], err = c.download(ctx, file); err != nil {
			return "", fmt.Errorf("fetching the published tables: %w\n"+
				"Without a connection, give --data a checkout of the reference, or set FBB_DATA_URL to a mirror", err)
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", fmt.Errorf("%w; set FBB_CACHE_DIR to a folder that can be written", err)
	}
	for path, data := range downloads {
		if err := atomicfile.WriteFile(path, data); err != nil {
			return "", err
		}
	}
	return dir, nil
}

func (c Cache) folder() (string, error) {
	dir := cmp.Or(c.Dir, os.Getenv("FBB_CACHE_DIR"))
	if dir == "" {
		users, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("%w; set FBB_CACHE_DIR to a folder for the published tables", err)
		}
		dir = filepath.Join(users, "freightbid")
	}
	return filepath.Join(dir, "published-"+publishedCommit[:7]), nil
}

func (c Cache) download(ctx context.Context, file publishedFile) ([]byte, error) {
	base := strings.TrimSuffix(cmp.Or(c.URL, os.Getenv("FBB_DATA_URL"), publishedURL), "/")
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, base+"/"+file.name, nil)
	if err != nil {
		return nil, err
	}
	client := http.Client{Timeout: cmp.Or(c.Timeout, time.Minute)}
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(io.LimitReader(response.Body, maxDownload))
	switch {
	case response.StatusCode != http.StatusOK:
		err = errors.New(response.Status)
	case err == nil && checksum(data) != file.sha256:
		err = fmt.Errorf("found SHA-256 %s, expected %s", checksum(data), file.sha256)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", request.URL.Redacted(), err)
	}
	return data, nil
}

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
