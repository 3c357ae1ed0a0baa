package enginetest

import "freightbid/engine"

// Offer returns the instance with these tenders for its stream.
func Offer(instance engine.Instance, tenders ...engine.Tender) engine.Instance {
	return instance.WithTenders(func() engine.Tenders { return &offers{tenders} })
}

type offers struct{ left []engine.Tender }

func (o *offers) Next(t *engine.Tender) bool {
	if len(o.left) == 0 {
		return false
	}
	*t, o.left = o.left[0], o.left[1:]
	return true
}
