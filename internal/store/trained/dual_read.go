package trained

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"

	"freightbid/engine"
	"freightbid/internal/fault"
	"freightbid/internal/store/folder"
	"freightbid/internal/tabular/readtable"
	"freightbid/policy"
)

// Duals is a folder of dual tables, ours or the reference's.
type Duals struct {
	SHA256 map[string]string // of each table's file, by the table's name

	dir            string
	subjects       []subject // nil if the folder does not say
	prices, values rowFile
}

// rowFile is one table's rows, by scenario.
type rowFile struct {
	path string
	rows map[string][]row
}

// ReadDuals reads the two dual tables in a folder.
func ReadDuals(dir string) (*Duals, error) {
	d := &Duals{SHA256: map[string]string{}, dir: dir}
	var err error
	if d.prices, err = d.read(priceTable, allDay, 23, "origin_state", "hour_bucket", "lambda_mean", "n_loads"); err != nil {
		return nil, err
	}
	if d.values, err = d.read(valueTable, 0, engine.MaxHorizonHours, "market", "hour", "value_togo"); err != nil {
		return nil, err
	}
	manifest, err := folder.ReadManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return d, nil
	}
	if err != nil {
		return nil, err
	}
	if err := manifest.Get(subjectsKey, &d.subjects); err != nil {
		return nil, fault.Inputf("%s: %w", filepath.Join(dir, folder.ManifestName), err)
	}
	return d, nil
}

// find prefers CSV, which holds the tables exactly and is what people edit.
func (d *Duals) find(table string) (string, error) {
	for _, extension := range []string{".csv", ".parquet", ".arrow", ".xlsx", ".tsv", ".csv.gz"} {
		path := filepath.Join(d.dir, table+extension)
		if _, err := os.Stat(path); err == nil {
			return path, nil
		}
	}
	return "", fault.Inputf("found no %s.csv in %s, expected a folder of dual tables such as fbb train makes", table, d.dir)
}

func (d *Duals) read(table string, firstHour, lastHour int64, names ...string) (rowFile, error) {
	const scenario, market, hour, dollars, tenders = 0, 1, 2, 3, 4
	columns := []readtable.Column{{Name: "scenario"}}
	for _, name := range names {
		columns = append(columns, readtable.Column{Name: name})
	}
	path, err := d.find(table)
	if err != nil {
		return rowFile{}, err
	}
	r, err := readtable.Open(path, columns...)
	if err != nil {
		return rowFile{}, err
	}
	defer r.Close()
	file, seen := rowFile{path, map[string][]row{}}, map[row]bool{}
	for r.Next() {
		at := r.Int(hour)
		entry := row{scenario: r.Text(scenario), market: r.Market(market), hour: int(at)}
		if at < firstHour || at > lastHour {
			r.Reject(hour, fmt.Sprintf("an hour from %d to %d", firstHour, lastHour))
		}
		if seen[entry] {
			r.Failf("a second row for market %q at hour %d of %q", entry.market, at, entry.scenario)
		}
		seen[entry] = true
		if entry.dollars = engine.Dollars(r.Float(dollars)); math.Abs(float64(entry.dollars)) > engine.MaxDollars*engine.MaxHorizonHours {
			r.Reject(dollars, "an amount that an episode can earn")
		}
		if len(columns) > tenders {
			if entry.tenders = int(r.Int(tenders)); entry.tenders < 1 && entry.market != allOrigins {
				r.Reject(tenders, "a count of 1 or more")
			}
		}
		file.rows[entry.scenario] = append(file.rows[entry.scenario], entry)
	}
	if err := r.Err(); err != nil {
		return rowFile{}, err
	}
	d.SHA256[table], err = r.SHA256()
	return file, err
}

// For returns the tables of a model's scenario. The reference's folders name no
// network, so of those it can only check the markets and the horizon. It suits
// [policy.Settings.DualTables].
func (d *Duals) For(model *engine.Model) (*policy.DualTables, error) {
	if d.subjects != nil {
		if _, err := match(d.dir, d.subjects, model); err != nil {
			return nil, err
		}
	} else if model.Rules().FMCSA {
		return nil, fault.Inputf("%s has no manifest, so its tables are taken to be for --hos %v, but this run has --hos %v; fbb train makes new ones",
			d.dir, engine.BenchmarkHOS, engine.FMCSA)
	}
	tables := new(policy.DualTables)
	if err := d.prices.fillPrices(tables, model); err != nil {
		return nil, err
	}
	return tables, d.values.fillValues(tables, model)
}

// each visits the rows of a model's scenario. The row for all origins has market 0.
func (f *rowFile) each(model *engine.Model, visit func(engine.Market, row)) error {
	rows, ok := f.rows[model.Scenario().Name]
	if !ok {
		return missingScenario(f.path, slices.Sorted(maps.Keys(f.rows)), model)
	}
	for _, r := range rows {
		m, ok := model.Network().Market(r.market)
		if !ok && (r.market != allOrigins || r.hour != allDay) {
			return fault.Inputf("%s was made for another network: %q has no market %q", f.path, model.Network().Name(), r.market)
		}
		visit(m, r)
	}
	return nil
}

func (f *rowFile) fillPrices(tables *policy.DualTables, model *engine.Model) error {
	tables.Origins = make([]policy.OriginPrices, model.Network().Markets())
	hasOverall := false
	err := f.each(model, func(m engine.Market, r row) {
		switch mean := (policy.MeanPrice{Price: r.dollars, Tenders: r.tenders}); {
		case r.hour != allDay:
			tables.Origins[m].ByHour[r.hour] = mean
		case r.market != allOrigins:
			tables.Origins[m].AllDay = mean
		default:
			tables.Overall, hasOverall = mean, true
		}
	})
	if err == nil && !hasOverall {
		return fault.Inputf("%s has no overall mean for %q, expected a row with origin %s and hour %d", f.path, model.Scenario().Name, allOrigins, allDay)
	}
	return err
}

func (f *rowFile) fillValues(tables *policy.DualTables, model *engine.Model) error {
	network, scenario := model.Network(), model.Scenario()
	for range network.Markets() {
		tables.ValueToGo = append(tables.ValueToGo, make([]engine.Dollars, scenario.HorizonHours+1))
	}
	hours, last := make([]int, network.Markets()), 0
	err := f.each(model, func(m engine.Market, r row) {
		if last = max(last, r.hour); r.hour <= scenario.HorizonHours {
			tables.ValueToGo[m][r.hour] = r.dollars
			hours[m]++
		}
	})
	if err != nil {
		return err
	}
	if last != scenario.HorizonHours {
		return fault.Inputf("%s was made for a horizon of %d hours, but %q has %d", f.path, last, scenario.Name, scenario.HorizonHours)
	}
	for m, found := range hours[:len(hours)-len(network.AddedMarkets())] {
		if found != last+1 {
			return fault.Inputf("%s has %d rows of %q for market %q of the network %q, expected one for each hour from 0 to %d",
				f.path, found, scenario.Name, network.MarketName(engine.Market(m)), network.Name(), last)
		}
	}
	return nil
}
