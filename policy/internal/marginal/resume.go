package marginal

import (
	"unsafe"

	"freightbid/internal/fault"
)

// snapshot is all that one batch of training hands on to the next.
type snapshot struct {
	Played                 int
	Rows                   [3][]vector
	Base                   [3][]float32
	Examples, Oldest, Owed int
	Replay, Random         []byte
}

func (p *parameters[T]) state() [3][]T { return [3][]T{p.values, p.means, p.squares} }

// bytesOf views values that hold no pointer. Every platform of ours lays them out alike.
func bytesOf[T any](first *T, count int) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(first)), count*int(unsafe.Sizeof(*first)))
}

func (t *training) save() error {
	m := t.memory
	return t.saved.Save(snapshot{
		t.played, t.rows.state(), t.base.state(), len(m.examples), m.oldest, m.owed,
		bytesOf(unsafe.SliceData(m.examples), len(m.examples)), bytesOf(&m.random, 1),
	})
}

func (t *training) resume() error {
	var s snapshot
	if found, err := t.saved.Load(&s); !found {
		return err
	}
	m := t.memory
	t.played, m.examples, m.oldest, m.owed = s.Played, make([]example, s.Examples), s.Oldest, s.Owed
	examples := bytesOf(unsafe.SliceData(m.examples), s.Examples)
	if len(examples) != len(s.Replay) || len(s.Rows[0]) != len(t.rows.values) || len(s.Base[0]) != len(t.base.values) {
		return fault.Inputf("the saved training is of a net of another shape; pass --overwrite to start again")
	}
	copy(examples, s.Replay)
	copy(bytesOf(&m.random, 1), s.Random)
	for i := range s.Rows {
		copy(t.rows.state()[i], s.Rows[i])
		copy(t.base.state()[i], s.Base[i])
	}
	t.publish()
	return nil
}
