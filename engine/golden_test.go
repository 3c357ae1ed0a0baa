package engine_test

import (
	"fmt"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/internal/testing/sharedtest"
)

const goldenSeed = 20260507

// checkTenders compares a stream with a file of golden/steps, to the bit.
func checkTenders(t *testing.T, network *engine.Network, stream engine.Tenders, file string) {
	t.Helper()
	var x engine.Tender
	for i, row := range sharedtest.Rows(t, "golden", "steps", file) {
		if !stream.Next(&x) {
			t.Fatalf("the stream ends at tender %d", i)
		}
		if network.MarketName(x.Origin) != row["origin_state"] || network.MarketName(x.Destination) != row["destination_state"] {
			t.Fatalf("tender %d is %+v, want %v", i, x, row)
		}
		for column, got := range map[string]float64{
			"load_id": float64(x.ID), "hour": float64(x.Hour), "distance_miles": float64(x.Distance),
			"price": float64(x.Price), "direct_cost": float64(x.DirectCost),
			"linehaul_drive_hours": float64(x.Linehaul), "pickup_deadhead_miles": float64(x.DeadheadMiles),
			"pickup_earliest": float64(x.PickupEarliest), "pickup_latest": float64(x.PickupLatest),
			"delivery_earliest": float64(x.DeliveryEarliest), "delivery_latest": float64(x.DeliveryLatest),
			"pickup_yard_delay_hours": float64(x.PickupDelay), "dropoff_yard_delay_hours": float64(x.DropoffDelay),
			"pickup_window_hours": float64(x.PickupWindow), "delivery_window_hours": float64(x.DeliveryWindow),
		} {
			if got != row.Float(t, column) {
				t.Fatalf("tender %d: %s is %v, want %s", i, column, got, row[column])
			}
		}
	}
	if stream.Next(&x) {
		t.Errorf("the stream goes on past the golden one, with %+v", x)
	}
}

func TestStreamAndFutureMatchTheReference(t *testing.T) {
	model := enginetest.Reference(t, "tight")
	instance := model.Instance(goldenSeed)
	checkTenders(t, model.Network(), instance.Tenders(), "tenders_tight_20260507.csv")

	var future engine.Sampler
	firstState(t, instance).Future(&future, 0, 18, 10)
	checkTenders(t, model.Network(), &future, "future_tight_20260507_decision0_rep0.csv")
}

func TestFleetAndValuesMatchTheReference(t *testing.T) {
	model := enginetest.Reference(t, "tight")
	network, trucks := model.Network(), model.Instance(goldenSeed).Trucks()
	rows := sharedtest.Rows(t, "golden", "steps", "fleet_tight_20260507.csv")
	if len(trucks) != len(rows) {
		t.Fatalf("%d trucks, want %d", len(trucks), len(rows))
	}
	for i, row := range rows {
		if truck := trucks[i]; fmt.Sprintf("T%04d", truck.ID) != row["truck_id"] || network.MarketName(truck.Market) != row["state"] {
			t.Errorf("truck %d is %+v, want %v", i, truck, row)
		}
	}
	for _, row := range sharedtest.Rows(t, "golden", "steps", "market_values_tight.csv") {
		if market, ok := network.Market(row["state"]); !ok || float64(model.Value(market)) != row.Float(t, "value") {
			t.Errorf("V(%s) is %v, want %s", row["state"], model.Value(market), row["value"])
		}
	}
}
