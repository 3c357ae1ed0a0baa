package importer

import (
	"slices"
	"strings"
)

// A field is something that a log may say about a load.
type field int

const (
	loadID field = iota
	status
	cancelledFlag
	hour
	hourOfDay // beside a date in hour
	origin
	destination
	lane
	miles
	price
	pricePerMile
	surcharge
	pickupZone
	deliveryZone
	// Each stop has four fields, in the order of [stop].
	pickup
	pickupEarliest
	pickupLatest
	pickupHours
	delivery
	deliveryEarliest
	deliveryLatest
	deliveryHours
	// Only the road model reads these. Each pair is the origin's and the destination's.
	originTown
	destinationTown
	originZIP
	destinationZIP
	originLatitude
	destinationLatitude
	originLongitude
	destinationLongitude
	truckID
	customer
	// The rest pass to the table of tenders as they are.
	directCost
	deadheadMiles
	deadheadHours
	linehaulHours
	pickupDelay
	dropoffDelay
	scarcity
	tons
	priceFactor
	fieldCount

	firstExtra = directCost
)

var fieldNames = [fieldCount]string{
	loadID: "load_id", status: "status", cancelledFlag: "cancelled", hour: "hour", hourOfDay: "time_of_day",
	origin: "origin_state", destination: "destination_state", lane: "lane",
	miles: "distance_miles", price: "price", pricePerMile: "price_per_mile", surcharge: "surcharge",
	pickupZone: "pickup_time_zone", deliveryZone: "delivery_time_zone",
	pickup: "pickup", pickupEarliest: "pickup_earliest", pickupLatest: "pickup_latest", pickupHours: "pickup_window_hours",
	delivery: "delivery", deliveryEarliest: "delivery_earliest", deliveryLatest: "delivery_latest", deliveryHours: "delivery_window_hours",
	originTown: "origin_city", destinationTown: "destination_city", originZIP: "origin_zip", destinationZIP: "destination_zip",
	originLatitude: "origin_latitude", destinationLatitude: "destination_latitude",
	originLongitude: "origin_longitude", destinationLongitude: "destination_longitude", truckID: "truck_id", customer: "customer",
	directCost: "direct_cost", deadheadMiles: "pickup_deadhead_miles", deadheadHours: "pickup_deadhead_hours",
	linehaulHours: "linehaul_drive_hours", pickupDelay: "pickup_yard_delay_hours", dropoffDelay: "dropoff_yard_delay_hours",
	scarcity: "scarcity_multiplier", tons: "faf_tons", priceFactor: "price_factor",
}

func (f field) String() string { return fieldNames[f] }

// ColumnNames lists what --column may name.
func ColumnNames() []string { return append([]string{}, fieldNames[:]...) }

// A stop is the fields that may give one window.
type stop struct {
	// when is an appointment, a window in one cell, or a date for the times of day in the next two.
	when, opens, closes field
	length              field // hours, for want of closes
	zone                field
}

var (
	pickupStop   = stop{pickup, pickupEarliest, pickupLatest, pickupHours, pickupZone}
	deliveryStop = stop{delivery, deliveryEarliest, deliveryLatest, deliveryHours, deliveryZone}
)

// headers expands a list of headers in which each | separates choices, and each
// space the parts: "pu|pickup date|" is pudate, pickupdate, pu and pickup. The last
// part changes most slowly.
func headers(patterns ...string) (all []string) {
	for _, pattern := range patterns {
		names := []string{""}
		for part := range strings.FieldsSeq(pattern) {
			var longer []string
			for choice := range strings.SplitSeq(part, "|") {
				for _, name := range names {
					longer = append(longer, name+choice)
				}
			}
			names = longer
		}
		all = append(all, names...)
	}
	return all
}

const (
	pickupWords   = "pickup|pu|pick"
	deliveryWords = "delivery|del|deliv|deliver|drop|dropoff|dl"
	tenderWords   = "tender|tendered|offer|offered|quote|quoted|post|posted|request|requested|create|created|creation|" +
		"entry|entered|order|ordered|book|booked|booking|received"
	// The first of each pair also name a place alone.
	originWords, otherOriginWords           = "origin|orig|orgn|org|from|shipfrom|pickup|pu", "o|shipper|shipping|ship|source|start|load|loading"
	destinationWords, otherDestinationWords = "destination|dest|dst|to|shipto|delivery|del|drop|dropoff", "d|consignee|cons|receiver|receiving|end|unload|unloading"

	zoneWords        = "timezone|tz|utcoffset|tzoffset|timezoneoffset|gmtoffset"
	kilometreHeaders = "distancekm|distanceinkm|loadedkm|totalkm|km|kms|kilometers|kilometres"
)

// commonHeaders returns the headers that exports use for a field, the likeliest
// first. They are written as [readtable.HeaderKey] leaves them.
func commonHeaders(f field) []string {
	switch f {
	case loadID:
		return headers("load|shipment|tender|order|trip|pro|quote|request|booking id|number|num|no|nbr|ref",
			"load|shipment|order|trip|pro|id", "ref|reference |id|number|num|no")
	case status:
		return headers("load|order|shipment|trip|tender| status")
	case cancelledFlag:
		return headers("|is|was |load|order|shipment|trip |is|was cancelled|canceled|cancel|cancellation|void|voided|deleted |flag|ind|yn|at|on|date", "istonu")
	case pickupZone:
		return headers(pickupWords + "|origin|ship|shipper " + zoneWords)
	case deliveryZone:
		return headers(deliveryWords + "|destination|dest|consignee " + zoneWords)
	case hour:
		return headers(tenderWords+" at|on|datetime|timestamp|ts|date|dt|time", "date|time "+tenderWords,
			"tendered|offered|quoted|posted|created|entered|booked|received|timestamp")
	case hourOfDay:
		return headers(tenderWords+" time", "time "+tenderWords)
	case origin:
		return append(placeHeaders(originWords, otherOriginWords), headers("state from|origin", "lane|route start|origin|from", "city from|origin")...)
	case destination:
		return append(placeHeaders(destinationWords, otherDestinationWords), headers("state to|destination|dest", "lane|route end|destination|dest|to", "city to|destination|dest")...)
	case originTown, destinationTown:
		return headers(endWords(f-originTown)+" |address|location city|town|cityname|citystate|cityst|citystatezip", endWords(f-originTown)+" location|loc|address",
			[...]string{originWords, destinationWords}[f-originTown], "city "+[...]string{"from|origin", "to|destination|dest"}[f-originTown])
	case originZIP, destinationZIP:
		return headers(endWords(f-originZIP) + " |address|location zip|zipcode|zip5|postalcode|postcode|postal|zip3")
	case originLatitude, destinationLatitude:
		return headers(endWords(f-originLatitude)+" |address|location latitude|lat", "latitude|lat "+endWords(f-originLatitude))
	case originLongitude, destinationLongitude:
		return headers(endWords(f-originLongitude)+" |address|location longitude|lon|lng|long", "longitude|lon|lng "+endWords(f-originLongitude))
	case truckID:
		return headers("truck|tractor|powerunit|unit|vehicle id|number|num|no|nbr|", "driver |id|name|number|code")
	case customer:
		return headers("customer|client|billto|account name||id|code", "shipper|broker name||id")
	case lane:
		return headers("lane|route |name|description", "odpair|od|origindestination|origintodestination|fromto")
	case miles:
		return headers("loaded|load miles|mileage|distance|mi", "miles|distance|mileage|dist|mi|distancemi|distanceinmiles",
			"linehaul|lane|trip|bill|billed|billable|paid|practical|route|est|estimated|actual|total|all miles|mileage|distance|distancemiles", kilometreHeaders)
	case price:
		return slices.Concat(allInHeaders(), plainPriceHeaders(), linehaulHeaders(), totalHeaders())
	case pricePerMile:
		return headers("rpm", "rate|price|revenue|pay permile|mile|permi|mi|perloadedmile")
	case pickup:
		return append(whenHeaders(pickupWords, "ship|shipping|origin|orig|load|loading|shipper|start"), "date")
	case delivery:
		return whenHeaders(deliveryWords, "destination|dest|unload|unloading|consignee|receiving|due|do|delivered|end")
	case pickupEarliest:
		return append(opensHeaders(pickupWords+"|ship|origin"), headers("earliest availability|available", "available|availability from|start")...)
	case deliveryEarliest:
		return opensHeaders(deliveryWords + "|destination|dest")
	case pickupLatest:
		return append(closesHeaders(pickupWords+"|ship|origin"), headers("latest availability|available", "available|availability to|until|end")...)
	case deliveryLatest:
		return closesHeaders(deliveryWords + "|destination|dest")
	case deadheadMiles:
		return headers("deadhead|empty|dh|mt miles|mi|mileage|distance", "deadhead|dh|dho|origindeadhead")
	}
	return nil
}

// endWords are those for the origin, at 0, and for the destination.
func endWords(end field) string {
	return [...]string{originWords + "|" + otherOriginWords, destinationWords + "|" + otherDestinationWords}[end]
}

// placeHeaders puts states first, as they are the markets. Only bare words name a place alone.
func placeHeaders(bare, others string) []string {
	all := bare + "|" + others
	return headers(all+" |address|location state|st|statecode|stateabbr|stateprov|stateprovince|province", bare,
		all+" citystate|cityst|citystatezip|location|loc|market|region|address|city|addresscity|zip3|zip|zipcode|postalcode")
}

func whenHeaders(bare, others string) []string {
	const when = "appt|appointment|apptdatetime|appointmentdatetime|datetime|apptdate|appointmentdate|date|dt|at|timestamp|ts|day|window"
	return headers(bare+"|"+others+" "+when, "scheduled|sched|planned|requested|first|last|final "+bare+" |date|datetime", bare,
		"actual "+bare+" |date|datetime")
}

func opensHeaders(stops string) []string {
	return headers(stops+" |window|appt|appointment|date|time earliest|early|start|open|opens|begin |time|date|datetime",
		"earliest|early|ready "+stops+" |time|date|datetime|dt", stops+" window|appt|appointment|date|time from",
		stops+" |appt|appointment time")
}

func closesHeaders(stops string) []string {
	return headers(stops+" |window|appt|appointment|date|time latest|late|end|close|closes|deadline|by|until |time|date|datetime",
		"latest|late "+stops+" |time|date|datetime|dt", stops+" window|appt|appointment|date|time to")
}

// placeOrTimeHeaders are those that name a place in one export and a time in another.
func placeOrTimeHeaders() []string { return headers(pickupWords, deliveryWords) }

// stateHeaders name the state of the place in the column before them.
func stateHeaders() []string { return headers("state|st") }
