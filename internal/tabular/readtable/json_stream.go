package readtable

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// streamValues returns the values of JSON Lines, or the items of one array.
func streamValues(in io.Reader, inArray bool) records {
	budget := &rowBudget{in: newNaNFilter(in)}
	decoder := json.NewDecoder(budget)
	var value json.RawMessage
	begun := false
	return func() ([]byte, error) {
		budget.left = maxRowBytes
		if inArray && !begun {
			begun = true
			if _, err := decoder.Token(); err != nil {
				return nil, invalidJSON(err)
			}
		}
		if inArray && !decoder.More() {
			if _, err := decoder.Token(); err != nil {
				return nil, invalidJSON(err)
			}
			if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
				return nil, errors.New("is not valid JSON: more follows the end of the array")
			}
			return nil, io.EOF
		}
		if err := decoder.Decode(&value); errors.Is(err, io.EOF) && !inArray {
			return nil, io.EOF
		} else if err != nil {
			return nil, invalidJSON(err)
		}
		return value, nil
	}
}

func invalidJSON(cause error) error {
	if errors.Is(cause, io.EOF) || errors.Is(cause, io.ErrUnexpectedEOF) {
		return errors.New("the JSON ends early; is the file cut short?")
	}
	if _, ok := errors.AsType[*json.SyntaxError](cause); ok {
		return fmt.Errorf("is not valid JSON: %w", cause)
	}
	return cause
}

// rowBudget bounds what the decoder may read, and so hold, for one row.
type rowBudget struct {
	in   io.Reader
	left int
}

func (b *rowBudget) Read(p []byte) (int, error) {
	if b.left == 0 {
		return 0, fmt.Errorf("is longer than the limit of %d MiB", maxRowBytes>>20)
	}
	n, err := b.in.Read(p[:min(len(p), b.left)])
	b.left -= n
	return n, err
}

// quotedNaN is valid JSON as long as NaN, and no one's data: a string of the character DEL.
const quotedNaN = "\"\x7f\""

// nanFilter turns the bare NaN that Python's json module writes into quotedNaN.
type nanFilter struct {
	in                *bufio.Reader
	inString, escaped bool
}

func newNaNFilter(in io.Reader) *nanFilter { return &nanFilter{in: bufio.NewReaderSize(in, 64<<10)} }

func (f *nanFilter) Read(p []byte) (int, error) {
	const nan = "NaN"
	// The bytes are changed in the buffer, so that a NaN may straddle two reads.
	ahead, err := f.in.Peek(min(len(p)+len(nan)-1, f.in.Size()))
	n := min(len(p), len(ahead))
	if err == nil {
		n = len(ahead) - (len(nan) - 1)
	} else if n > 0 {
		err = nil // it recurs
	}
	for i, b := range ahead[:n] {
		switch {
		case f.escaped:
			f.escaped = false
		case b == '"':
			f.inString = !f.inString
		case f.inString:
			f.escaped = b == '\\'
		case b == nan[0] && string(ahead[i:min(i+len(nan), len(ahead))]) == nan:
			copy(ahead[i:], quotedNaN)
			f.inString = true
		}
	}
	copy(p, ahead[:n])
	_, _ = f.in.Discard(n) // they are in the buffer
	return n, err
}
