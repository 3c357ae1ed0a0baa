package replay

import (
	"strings"
	"testing"

	"freightbid/engine"
)

func TestCitiesFindTheirMarkets(t *testing.T) {
	for _, c := range []struct{ name, lanes, origins, trucks, want string }{
		{"states", "48>13", "Dallas, TX|Waco TX 76701|macon, Georgia", "", "48 48 13"},
		{"the fleet's city", "48>13", "Dallas, TX 75201|Waco, TX", "dallas,TX", "Dallas, TX 75201 48 / Dallas, TX 75201"},
		{"a city with trucks and no tenders", "48>13", "TX", "Dallas, TX", "48 / 48"},
		{"the lanes' city", "Dallas, TX>48", "DALLAS TX 75201-1234|Waco, TX", "", "Dallas, TX 48"},
		{"lanes between cities", "Dallas, TX>Macon, GA", "Waco, TX|waco,TX", "", "Waco, TX Waco, TX"},
		{"no US city", "48>13", "Toronto, ON, CA|Laredo", "", "Toronto, ON, CA Laredo"},
	} {
		from, to, _ := strings.Cut(c.lanes, ">")
		lanes := must(engine.NewNetwork("", []engine.Lane{{Origin: from, Destination: to, RateMidpoint: 900, Scarcity: 1, Tons: 1, TonMiles: 1}}, nil))
		log, fleet := header+"\n", ""
		for origin := range strings.SplitSeq(c.origins, "|") {
			log += `0,"` + origin + `","` + to + `",50,900,1,2,3,9` + "\n"
		}
		if c.trucks != "" {
			fleet = "state\n\"" + c.trucks + "\"\n"
		}
		r := must(Load(t.Context(), lanes, save(t, log), save(t, fleet)))
		cell := must(r.Cell(newModel(r.Network(), "tight", engine.Native), 1))
		var got []string
		for _, tender := range cell.AllTenders() {
			got = append(got, r.Network().MarketName(tender.Origin))
		}
		if fleet != "" {
			got = append(got, "/", r.Network().MarketName(cell.Trucks()[0].Market))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %q, want %s", c.name, got, c.want)
		}
	}
}
