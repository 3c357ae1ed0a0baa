package readtable

import (
	"fmt"
	"slices"
)

// An assumption is a sentence with a place for its column's header.
type assumption struct {
	column int
	format string
}

// Assumptions returns, as sentences, the readings that were chosen where the cells
// read so far allowed two.
func (r *Reader) Assumptions() (sentences []string) {
	for _, a := range r.assumptions {
		// Two of the wanted columns may have one header.
		if sentence := fmt.Sprintf(a.format, r.Header(a.column)); !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	return sentences
}

func (r *Reader) assume(column int, format string) {
	if a := (assumption{column, format}); !slices.Contains(r.assumptions, a) {
		r.assumptions = append(r.assumptions, a)
	}
}
