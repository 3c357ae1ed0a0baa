package carrier

import (
	"cmp"
	"slices"

	"freightbid/engine"
	"freightbid/internal/names/states"
	"freightbid/internal/tabular/printtable"
	"freightbid/internal/tabular/writetable"
)

// The tables of profit by lane and by customer.
const (
	LaneTable     = "lane_profit"
	CustomerTable = "customer_profit"
)

// Account is the loads of one lane, or of one customer.
type Account struct {
	Origin, Destination, Customer string
	Loads                         int
	Loaded, Empty                 engine.Miles
	Hours                         engine.Hours // of its trucks, from setting off to the end of unloading
	Revenue                       engine.Dollars
	Margin                        engine.Dollars // after the direct costs and the empty miles
	TimeCost                      engine.Dollars // of Hours
}

// Profit is what is left once the empty miles and the trucks' time are counted.
func (a *Account) Profit() engine.Dollars { return a.Margin - a.TimeCost }

// Name words the lane or the customer.
func (a *Account) Name() string {
	if a.Origin == "" {
		return a.Customer
	}
	return states.Display(a.Origin) + " to " + states.Display(a.Destination)
}

// Books adds loads up by lane and by customer. The zero value is empty.
type Books struct {
	accounts []Account
	index    map[[3]string]int
}

// Add enters the account of a single load.
func (b *Books) Add(load Account) {
	b.enter([3]string{load.Origin, load.Destination}, &load)
	if load.Customer != "" {
		b.enter([3]string{2: load.Customer}, &load)
	}
}

func (b *Books) enter(key [3]string, load *Account) {
	i, known := b.index[key]
	if !known {
		if i = len(b.accounts); i == 0 {
			b.index = map[[3]string]int{}
		}
		b.index[key], b.accounts = i, append(b.accounts, Account{Origin: key[0], Destination: key[1], Customer: key[2]})
	}
	a := &b.accounts[i]
	a.Loads, a.Loaded, a.Empty, a.Hours = a.Loads+1, a.Loaded+load.Loaded, a.Empty+load.Empty, a.Hours+load.Hours
	a.Revenue, a.Margin, a.TimeCost = a.Revenue+load.Revenue, a.Margin+load.Margin, a.TimeCost+load.TimeCost
}

// Table returns the rows of [LaneTable] or [CustomerTable], the worst first.
func (b *Books) Table(name string) []Account {
	rows := slices.DeleteFunc(slices.Clone(b.accounts), func(a Account) bool { return (a.Origin != "") != (name == LaneTable) })
	slices.SortStableFunc(rows, func(a, b Account) int { return cmp.Compare(a.Profit(), b.Profit()) })
	return rows
}

// AccountSchema returns the schema of [LaneTable] or [CustomerTable].
func AccountSchema(name string) writetable.Schema[Account] {
	type a = Account
	of, columns := "customer", []writetable.Column[a]{writetable.Text("customer", "", "as the log names it", func(a *a) string { return a.Customer })}
	if name == LaneTable {
		of, columns = "lane", []writetable.Column[a]{
			writetable.Text("origin_state", "", "the place of the pickups", func(a *a) string { return a.Origin }),
			writetable.Text("destination_state", "", "the place of the deliveries", func(a *a) string { return a.Destination }),
		}
	}
	return writetable.Schema[a]{Name: name, Doc: "The served loads of one " + of + " in a replay on the road, the worst " + of + " first.", Columns: append(columns,
		writetable.Int("loads", "tenders", "loads served", func(a *a) int { return a.Loads }),
		writetable.Float("loaded_miles", "miles", "driven with them", func(a *a) engine.Miles { return a.Loaded }),
		writetable.Float("empty_miles", "miles", "driven to their pickups", func(a *a) engine.Miles { return a.Empty }),
		writetable.Float("truck_hours", "hours", "from setting off for each to the end of its unloading", func(a *a) engine.Hours { return a.Hours }),
		writetable.Float("revenue", "dollars", "their prices", func(a *a) engine.Dollars { return a.Revenue }),
		writetable.Float("margin", "dollars", "that, less their direct costs and their empty miles", func(a *a) engine.Dollars { return a.Margin }),
		writetable.Float("time_cost", "dollars", "truck_hours at the cost of a truck-day", func(a *a) engine.Dollars { return a.TimeCost }),
		writetable.Float("profit", "dollars", "margin less time_cost", (*a).Profit),
	)}
}

// Losers words how many of a table's accounts lose money, and lays out the worst few.
func Losers(table string, accounts []Account, most int) (sentence string, header []string, rows [][]string) {
	noun, title := "customer", "Customer"
	if table == LaneTable {
		noun, title = "lane", "Lane"
	}
	losing, loss := 0, engine.Dollars(0)
	for _, a := range accounts {
		if a.Profit() < 0 {
			losing, loss = losing+1, loss-a.Profit()
		}
		if len(rows) < most {
			rows = append(rows, []string{
				a.Name(), printtable.Count(a.Loads), printtable.Dollars(float64(a.Revenue)), printtable.Number(float64(a.Empty), 0),
				printtable.Number(float64(a.Hours)/24, 1), printtable.Dollars(float64(a.Profit())),
			})
		}
	}
	sentence = "No " + noun + " loses money once its empty miles and its trucks' time are counted. The weakest:"
	if losing > 0 {
		sentence = "Once empty miles and the trucks' time are counted, money is lost on " + printtable.Count(losing) + " of " +
			printtable.Counted(len(accounts), noun) + ", " + printtable.Dollars(float64(loss)) + " in all. From the worst up:"
	}
	return sentence, []string{title, "Loads", "Revenue", "Empty miles", "Truck-days", "Profit"}, rows
}
