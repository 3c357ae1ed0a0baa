package run

import (
	"cmp"
	"context"
	"slices"

	"freightbid/engine"
	"freightbid/internal/carrier"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/writetable"
	"freightbid/soa"
	"freightbid/study"
)

// This file has the tables that the road model adds to a trace.

type loadRow struct {
	keys
	tender                                     int
	loadID, truckID, from, origin, destination string
	empty, loaded                              engine.Miles
	start, pickup, delivery, done              engine.Hours
	price, profit, timeCost                    engine.Dollars
	customer                                   string
}

func (c *codec) load(r *loadRow) {
	ints(c, &r.tender)
	c.texts(&r.loadID, &r.truckID, &r.from, &r.origin, &r.destination, &r.customer)
	floats(c, &r.empty, &r.loaded)
	floats(c, &r.start, &r.pickup, &r.delivery, &r.done)
	floats(c, &r.price, &r.profit, &r.timeCost)
}

func (r *recorder) loadRow(load *engine.Load) *loadRow {
	t, name := load.Tender, r.model.Network().MarketName
	trip, stretches := r.model.Rules().Stretches(load.Truck, load.Job, nil)
	begins := func(a soa.Activity) engine.Hours {
		return stretches[slices.IndexFunc(stretches, func(s soa.Stretch) bool { return s.Activity == a })].Start
	}
	return &loadRow{
		tender: t.ID, loadID: r.loadID(t.ID), truckID: r.ids.TruckID(load.Truck.ID),
		from: name(load.Truck.Market), origin: name(t.Origin), destination: name(t.Destination),
		empty: load.EmptyMiles, loaded: t.Distance, price: t.Price, profit: load.Profit,
		start: trip.Start, pickup: begins(soa.Loading), delivery: begins(soa.Unloading), done: trip.Truck.Free,
		customer: r.ids.Customer(t.ID), timeCost: r.model.Scenario().TruckDayCost * engine.Dollars(trip.Truck.Free-trip.Start) / 24,
	}
}

func (l *Layout) loadSchema() writetable.Schema[loadRow] {
	type r = loadRow
	leading, trailing := entryColumns(func(r *r) *study.Entry { return r.entry })
	return writetable.Schema[r]{
		Name: "served_loads",
		Doc:  "One row for each load and policy in the road model, as it was driven in the end. A truck's rows are in order of time.",
		Columns: slices.Concat(traceColumns(l, func(r *r) *study.Cell { return r.cell }, leading...), []writetable.Column[r]{
			loadIDColumn(l, func(r *r) int { return r.tender }, func(r *r) string { return r.loadID }),
			writetable.Text("truck_id", "", "the truck that hauled it", func(r *r) string { return r.truckID }),
			writetable.Text("from_state", "", "where that truck stood before", func(r *r) string { return r.from }),
			writetable.Text("origin_state", "", "the place of the pickup", func(r *r) string { return r.origin }),
			writetable.Text("destination_state", "", "the place of the delivery", func(r *r) string { return r.destination }),
			writetable.Float("empty_miles", "miles", "driven to the pickup", func(r *r) engine.Miles { return r.empty }),
			writetable.Float("loaded_miles", "miles", "driven with the load", func(r *r) engine.Miles { return r.loaded }),
			writetable.Float("start_hour", "hours", "when the truck set off", func(r *r) engine.Hours { return r.start }),
			writetable.Float("pickup_hour", "hours", "when loading began", func(r *r) engine.Hours { return r.pickup }),
			writetable.Float("delivery_hour", "hours", "when unloading began", func(r *r) engine.Hours { return r.delivery }),
			writetable.Float("done_hour", "hours", "when unloading ended", func(r *r) engine.Hours { return r.done }),
			writetable.Float("price", "dollars", "what it paid", func(r *r) engine.Dollars { return r.price }),
			writetable.Float("load_profit", "dollars", "that, less its direct cost and its empty miles", func(r *r) engine.Dollars { return r.profit }),
		}, trailing),
	}
}

func (c *codec) place(p *engine.Place) {
	c.texts(&p.Name, &p.Label)
	floats(c, &p.Latitude, &p.Longitude)
	floats(c, &p.LocalMiles)
}

func (r *recorder) recordPlaces(used []bool) error {
	var places chunks
	for m, isUsed := range used {
		if place, onMap := r.model.Network().Place(engine.Market(m)); isUsed && onMap {
			place.Name = r.model.Network().MarketName(engine.Market(m))
			places.row().place(&place)
		}
	}
	err := places.spill(r.journal, 1)
	r.saved.places = places.offsets
	return err
}

// PlaceSchema is the table places.
func PlaceSchema() writetable.Schema[engine.Place] {
	type p = engine.Place
	return writetable.Schema[p]{Name: "places", Doc: "One row for each place that a trace or an import of the road model names. It serves as --places.", Columns: []writetable.Column[p]{
		writetable.Text("place", "", "its name in the other tables", func(p *p) string { return p.Name }),
		writetable.Float("latitude", "degrees", "north of the equator", func(p *p) float64 { return p.Latitude }),
		writetable.Float("longitude", "degrees", "east of Greenwich", func(p *p) float64 { return p.Longitude }),
		writetable.Float("local_miles", "miles", "the shortest empty move to a pickup there", func(p *p) engine.Miles { return p.LocalMiles }),
		writetable.Text("label", "", "its name on a map", func(p *p) string { return p.Label }),
	}}
}

// placeTable has each place once, whatever the cells that name it.
func placeTable() detail {
	return detail{"places", func(c *Cells, out *folder.Folder) (func(context.Context) error, func(), error) {
		t, err := folder.CreateTable(out, "places", PlaceSchema())
		if err != nil {
			return nil, nil, err
		}
		return func(ctx context.Context) error {
			var places []engine.Place
			seen := map[engine.Place]bool{}
			err := c.Each(ctx, func(cell *Cell) error {
				return eachRow(c, cell, cell.places, engine.Place{}, (*codec).place, func(rows []engine.Place) error {
					for _, p := range rows {
						if !seen[p] {
							seen[p], places = true, append(places, p)
						}
					}
					return nil
				})
			})
			if err == nil {
				err = t.Append(places...)
			}
			if err != nil {
				return err
			}
			return t.Commit()
		}, t.Abort, nil
	}}
}

type accountRow struct {
	keys
	carrier.Account
}

// accountTable adds each episode's loads up by lane, or by customer.
func (l *Layout) accountTable(name string) detail {
	leading, trailing := entryColumns(func(r *accountRow) *study.Entry { return r.entry })
	own := carrier.AccountSchema(name)
	schema := writetable.Schema[accountRow]{Name: name, Doc: own.Doc, Columns: slices.Concat(
		traceColumns(l, func(r *accountRow) *study.Cell { return r.cell }, leading...),
		writetable.Lift(own.Columns, func(r *accountRow) *carrier.Account { return &r.Account }), trailing)}
	return detailTable(l, schema, func(_ context.Context, c *Cells, cell *Cell, t *folder.Table[accountRow]) error {
		for run, chunks := range cell.loads {
			var books carrier.Books
			err := eachRow(c, cell, chunks, loadRow{}, (*codec).load, func(rows []loadRow) error {
				for _, r := range rows {
					books.Add(carrier.Account{
						Origin: r.origin, Destination: r.destination, Customer: r.customer, Loaded: r.loaded, Empty: r.empty,
						Hours: r.done - r.start, Revenue: r.price, Margin: r.profit, TimeCost: r.timeCost,
					})
				}
				return nil
			})
			for _, account := range books.Table(name) {
				err = cmp.Or(err, t.Append(accountRow{keys{&cell.Cell, &l.Entries[run]}, account}))
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}
