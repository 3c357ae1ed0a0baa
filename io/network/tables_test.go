package network

import (
	"path/filepath"
	"strings"
	"testing"

	"freightbid/internal/fault"
)

func TestMarketsMatchInAnyCase(t *testing.T) {
	dir := t.TempDir()
	lanes := write(t, filepath.Join(dir, "l.csv"), twoLanes+"06,LAREDO,900,1,5,5\n")
	with := func(rows string) Source {
		return Source{Lanes: lanes, Imbalance: write(t, filepath.Join(dir, "i.csv"), "state,net_outbound_tons\n"+rows)}
	}
	if got := load(t, with("laredo,7\n")); got.Network.Markets() != 3 || got.NetOutbound["Laredo"] != 7 {
		t.Errorf("%d markets, with imbalances %v", got.Network.Markets(), got.NetOutbound)
	}
	for rows, want := range map[string]string{"laredo,7\nLAREDO,8\n": "already in row 2", "Waco,7\n": "names no market"} {
		if _, err := Load(t.Context(), with(rows)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
