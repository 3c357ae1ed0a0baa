package places

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"freightbid/internal/fault"
	"freightbid/internal/names/states"
)

// A mention is one name of one ZIP code.
type mention struct {
	name     string
	standing standing
	code     *zipCode
}

// mentions returns every name by its key, in order of ZIP code.
var mentions = sync.OnceValue(func() map[string][]mention {
	const keys = 40_000
	index := make(map[string][]mention, keys)
	for _, z := range zipCodes() {
		for s, list := range z.names {
			for name := range strings.SplitSeq(list, "|") {
				if k := key(name); k != "" {
					index[k] = append(index[k], mention{name, standing(s), z})
				}
			}
		}
	}
	return index
})

// A town is the neighbouring ZIP codes that have one name.
type town struct {
	name     string
	standing standing
	codes    []*zipCode
	shared   bool // another in its state is spelled the same
}

// townsNamed returns the towns with a key in a state, or in any if that is "". Those of
// the best standing come first, and of those the ones with the most ZIP codes.
func townsNamed(key, state string) (towns []town) {
	named := slices.DeleteFunc(slices.Clone(mentions()[key]), func(m mention) bool { return state != "" && m.code.state != state })
	slices.SortStableFunc(named, func(a, b mention) int { return cmp.Or(int(a.standing-b.standing), len(b.name)-len(a.name)) })
	for _, m := range named {
		i := slices.IndexFunc(towns, func(t town) bool { return t.includes(m) })
		if i < 0 {
			towns = append(towns, town{name: m.name, standing: m.standing, codes: []*zipCode{m.code}})
		} else if towns[i].standing == m.standing {
			towns[i].codes = append(towns[i].codes, m.code)
		}
	}
	for i, t := range towns {
		towns[i].shared = slices.ContainsFunc(towns, func(other town) bool {
			rivals := other.standing < t.standing || other.standing == t.standing && t.standing != postal
			return rivals && other.codes[0] != t.codes[0] && other.codes[0].state == t.codes[0].state
		})
	}
	slices.SortStableFunc(towns, func(a, b town) int { return cmp.Or(int(a.standing-b.standing), len(b.codes)-len(a.codes)) })
	return towns
}

func (t town) includes(m mention) bool {
	const neighbourMiles = 20
	if m.code.state != t.codes[0].state {
		return false
	}
	return m.standing == postal && m.name == t.name || t.near(neighbourMiles, m.code.point)
}

func (t town) near(miles int, at point) bool {
	return slices.ContainsFunc(t.codes, func(z *zipCode) bool { return z.within(miles, at) })
}

func (t town) place() Place {
	first := t.codes[0]
	if short, full := key(t.name), key(first.names[postal]); short != full && (abbreviates(short, full) || short == full+"city") {
		for _, other := range townsNamed(full, first.state) {
			if slices.Contains(other.codes, first) {
				return other.place()
			}
		}
	}
	name := capitalised(t.name) + ", " + first.state
	if state, isState := states.Find(name); isState {
		return wholeStates()[state.Postal]
	}
	if t.shared {
		name += " " + first.digits
	}
	return median(t.codes).place(name, first.state, capitalised(t.name))
}

func placesOf(towns []town) (found []Place) {
	for _, t := range towns {
		if p := t.place(); !slices.Contains(found, p) {
			found = append(found, p)
		}
	}
	return found
}

// Towns returns the postal towns of a name in every state, the largest first. It is for
// a caller that knows that "Washington" is a town, where [Find] takes it for the state.
func Towns(name string) []Place {
	return placesOf(slices.DeleteFunc(townsNamed(key(name), ""), func(t town) bool { return t.standing != postal }))
}

// nearestName suggests a town for a misspelt one: in its state, or else the same name elsewhere.
func nearestName(name, state string) (string, bool) {
	var known []string
	for _, z := range zipCodes() {
		if state == "" || z.state == state {
			known = append(known, z.names[postal])
		}
	}
	const shortestName = 4
	if near, ok := fault.Nearest(name, slices.Compact(known)); ok && len(name) >= shortestName {
		return townsNamed(key(near), state)[0].place().Name, true
	}
	if elsewhere := Towns(name); len(elsewhere) > 0 {
		return elsewhere[0].Name, true
	}
	return "", false
}
