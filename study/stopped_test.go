package study

import (
	"math"
	"testing"

	"freightbid/engine"
)

type listed []engine.Tender

func (l *listed) Next(t *engine.Tender) bool {
	if len(*l) == 0 {
		return false
	}
	*t, *l = (*l)[0], (*l)[1:]
	return true
}

// Tenders go from A to B, which nothing leaves, once an hour. Each is an hour's
// drive away and must be picked up within four.
func oneWayInstance(t *testing.T, options engine.Options) engine.Instance {
	const a, b, horizon = 0, 1, 72
	network, err := engine.NewNetwork("one way", []engine.Lane{{Origin: "A", Destination: "B", RateMidpoint: 1000}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	model, err := engine.NewModel(network, engine.Scenario{HorizonHours: horizon}, options)
	if err != nil {
		t.Fatal(err)
	}
	tenders := make(listed, horizon)
	for i := range tenders {
		tender, hour := &tenders[i], engine.Hours(i)
		tender.ID, tender.Origin, tender.Destination, tender.Distance, tender.Price = i, a, b, 100, 1000
		tender.Hour, tender.PickupEarliest, tender.PickupLatest, tender.DeliveryEarliest, tender.DeliveryLatest = hour, hour, hour+4, hour, hour+30
		tender.Deadhead, tender.Linehaul = 1, engine.Hours(math.NaN())
		if err := model.Complete(tender); err != nil {
			t.Fatal(err)
		}
	}
	// Five trucks are fresh, and two have half an hour of driving left.
	trucks := make([]engine.Truck, 7)
	for i := range trucks {
		if trucks[i].ID = int32(i); i >= 5 {
			trucks[i].Drive, trucks[i].Duty = 10.5, 10.5
		}
	}
	return model.Instance(1).WithTrucks(trucks).WithTenders(func() engine.Tenders {
		stream := tenders
		return &stream
	})
}

func TestStoppedTrucksAreCountedByCause(t *testing.T) {
	for name, c := range map[string]struct {
		from, to, limit int // the tenders accepted, and offered
		hos             engine.HOS
		want            Stopped
	}{
		"three early loads":              {from: 0, to: 3, want: Stopped{AtDeadEnd: 3, OutOfHours: 2, Spare: 2}},
		"a late load":                    {from: 60, to: 61, want: Stopped{OutOfHours: 2, Spare: 4}},
		"most of the fleet works late":   {from: 60, to: 64},
		"idling rests a legal driver":    {from: 0, to: 3, hos: engine.FMCSA, want: Stopped{AtDeadEnd: 3, Spare: 4}},
		"a day's idling is a stop":       {from: 36, to: 40, want: Stopped{AtDeadEnd: 4, OutOfHours: 2, Spare: 1}},
		"but may be a restart":           {from: 36, to: 40, hos: engine.FMCSA},
		"no load at all":                 {},
		"the tenders end within the day": {from: 0, to: 3, limit: 20},
	} {
		limited := oneWayInstance(t, engine.Options{HOS: c.hos}).WithLimit(c.limit)
		episode, err := limited.NewEpisode()
		if err != nil {
			t.Fatal(err)
		}
		result, err := episode.Play(t.Context(), engine.PolicyFunc(func(s *engine.State) (engine.Decision, error) {
			return engine.Decision{Accept: s.Index() >= c.from && s.Index() < c.to}, nil
		}), nil)
		if got := countStopped(limited, episode, &result); err != nil || got != c.want {
			t.Errorf("%s: got %+v, %v, want %+v", name, got, err, c.want)
		}
	}
}
