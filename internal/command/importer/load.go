package importer

import (
	"math"
	"strings"
	"time"

	"freightbid/engine"
)

// A load is a row that could be read. Its times are in the unit of its style.
type load struct {
	id  string
	row int32
	terms
	truck, customer int32 // in loadLog.trucks and customers; 0 for none
	offset          int32 // of its hour from UTC, in seconds
	assumed         [assumptionCount]bool
	extras          *extras
}

// terms are what two rows for one load have in common.
type terms struct {
	origin, destination uint16 // in loadLog.markets
	style               timeStyle
	miles, price        float64
	hour                float64
	pickup, delivery    window
}

type window struct{ opens, closes float64 }

// extras holds the fields from firstExtra on, NaN where the row is silent.
type extras [fieldCount - firstExtra]float64

func (l *load) extra(f field) float64 {
	if l.extras == nil {
		return math.NaN()
	}
	return l.extras[f-firstExtra]
}

// timeStyle is how a log writes times. Times of two styles cannot be compared.
type timeStyle uint8

const (
	inHours    timeStyle = iota
	localDates           // kept as Unix seconds, as if in UTC
	zonedDates           // kept as Unix seconds
	styleCount
)

func (s timeStyle) String() string {
	return [...]string{"numbers of hours", "dates without a time zone", "dates with a time zone"}[s]
}

// perHour is an hour in the style's unit.
func (s timeStyle) perHour() float64 {
	if s == inHours {
		return 1
	}
	return 3600
}

const day, week = 24, 7 * 24 // hours

// loadLog is all the rows of a log, kept or not.
type loadLog struct {
	loads   []load
	rejects []reject
	markets []string
	places  []engine.Place // by market, in the road model
	// These begin with "".
	trucks, customers nameList
	zone              *time.Location // whose days count; nil for each load's own offset

	// checker completes tenders as a replay will, whatever their markets.
	checker *engine.Model
}

// nameList numbers names as they appear, whatever their case.
type nameList struct {
	names   []string
	numbers map[string]int32
}

func newNameList() nameList { return nameList{[]string{""}, map[string]int32{"": 0}} }

func (n *nameList) number(name string) int32 {
	key := strings.ToLower(name)
	number, known := n.numbers[key]
	if !known {
		number, n.names = int32(len(n.names)), append(n.names, name)
		n.numbers[key] = number
	}
	return number
}

func newLog(zone *time.Location) (*loadLog, error) {
	network, err := engine.NewNetwork("", []engine.Lane{{Origin: "any", Destination: "any"}}, nil)
	if err != nil {
		return nil, err
	}
	checker, err := engine.NewModel(network, engine.Scenario{HorizonHours: 1}, engine.Options{Mode: engine.Reference})
	return &loadLog{zone: zone, checker: checker, trucks: newNameList(), customers: newNameList()}, err
}

// tender makes a load the engine's, on a clock that starts at zero. Its markets are not set.
func (g *loadLog) tender(l *load, zero float64, t *engine.Tender) error {
	l.describe(zero, t)
	return g.checker.Complete(t)
}

// describe leaves NaN where the log is silent.
func (l *load) describe(zero float64, t *engine.Tender) {
	hours := func(x float64) engine.Hours { return engine.Hours((x - zero) / l.style.perHour()) }
	unknown := engine.Hours(math.NaN())
	*t = engine.Tender{
		Distance: engine.Miles(l.miles), Price: engine.Dollars(l.price), DirectCost: engine.Dollars(l.extra(directCost)),
		DeadheadMiles: engine.Miles(l.extra(deadheadMiles)),
		PickupDelay:   engine.Hours(l.extra(pickupDelay)), DropoffDelay: engine.Hours(l.extra(dropoffDelay)),
		PickupWindow: unknown, DeliveryWindow: unknown,
		Scarcity: l.extra(scarcity), Tons: l.extra(tons), PriceFactor: l.extra(priceFactor),
	}
	t.Hour, t.PickupEarliest, t.PickupLatest = hours(l.hour), hours(l.pickup.opens), hours(l.pickup.closes)
	t.DeliveryEarliest, t.DeliveryLatest = hours(l.delivery.opens), hours(l.delivery.closes)
	t.Deadhead, t.Linehaul = engine.Hours(l.extra(deadheadHours)), engine.Hours(l.extra(linehaulHours))
}

// date returns when a load with dates was tendered, by the clock on the wall.
func (g *loadLog) date(l *load) time.Time {
	zone := g.zone
	if zone == nil || l.style == localDates {
		zone = time.FixedZone("", int(l.offset))
	}
	return time.Unix(int64(math.Floor(l.hour)), 0).In(zone)
}

// midnight returns the start of the day on which a load was tendered.
func (g *loadLog) midnight(l *load) float64 {
	if l.style == inHours {
		return math.Floor(l.hour/day) * day
	}
	date := g.date(l)
	return float64(time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, date.Location()).Unix())
}

// soloTransit is the hours from a load's pickup to a rested solo driver's arrival.
func (g *loadLog) soloTransit(l *load) float64 {
	var t engine.Tender
	timeless := load{terms: terms{miles: l.miles}, extras: l.extras}
	_ = g.tender(&timeless, 0, &t) // derives the linehaul; the load is checked once it is whole
	return float64(engine.SoloArrival(0, t.Linehaul))
}
