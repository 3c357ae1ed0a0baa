package world

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheHorizonFollowsALogUnlessOneIsGiven(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log.csv")
	const rows = "hour,origin_state,destination_state,distance_miles,price,pickup_earliest,pickup_latest,delivery_earliest,delivery_latest\n" +
		"1,TX,TX,100,900,2,5,3,20\n700,TX,TX,100,900,701,705,702,720\n"
	if err := os.WriteFile(log, []byte(rows), 0o600); err != nil {
		t.Fatal(err)
	}
	for given, want := range map[int]int{0: 720, 72: 72} {
		w, err := Load(t.Context(), Sources{Tenders: log, Overrides: Overrides{HorizonHours: given}})
		if err != nil {
			t.Fatal(err)
		}
		if s, err := w.Scenario("tight"); err != nil || s.HorizonHours != want {
			t.Errorf("with --horizon %d the horizon is %d, want %d: %v", given, s.HorizonHours, want, err)
		}
	}
}
