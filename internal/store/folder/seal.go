package folder

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

const sealKey = "record_sha256"

// Seal returns a record as JSON, with the checksum of its keys and values as a last key.
func Seal(record Object) ([]byte, error) {
	return encode(append(slices.Clone(record), Field{sealKey, checksumOf(record)}))
}

// CheckSeal refuses a record that has changed since [Seal] wrote it, in more than its
// white space. The records of 0.1.0 and 0.2.0 have no checksum, and pass.
func CheckSeal(record Object) error {
	i := record.index(sealKey)
	if i < 0 {
		return nil
	}
	var sum string
	if record.Get(sealKey, &sum) != nil || sum != checksumOf(slices.Delete(slices.Clone(record), i, i+1)) {
		return errors.New("it does not have its checksum")
	}
	return nil
}

func checksumOf(record Object) string {
	data, _ := json.Marshal(record) // a value that JSON cannot hold fails when it is written
	return fmt.Sprintf("%x", sha256.Sum256(data))
}
