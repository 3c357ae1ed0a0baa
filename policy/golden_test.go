package policy

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"freightbid/engine"
	"freightbid/internal/testing/enginetest"
	"freightbid/internal/testing/sharedtest"
	"freightbid/soa"
)

const goldenTrainSeed, goldenEvalSeed = 20260506, 20260507

func newSetup(t testing.TB, model *engine.Model, settings Settings, trainSeed uint64) *Setup {
	t.Helper()
	trainer, err := NewTrainer(model, settings)
	if err != nil {
		t.Fatal(err)
	}
	return trainer.Setup(trainSeed)
}

func newPolicy(t testing.TB, setup *Setup, name string, variant Variant) engine.Policy {
	t.Helper()
	spec, err := Find(BuiltinFor(engine.FreeDispatch), name)
	if err != nil {
		t.Fatal(err)
	}
	policy, err := spec.New(t.Context(), setup, variant)
	if err != nil {
		t.Fatal(err)
	}
	return policy
}

// checkGoldenDecisions compares a policy's episode on tight with golden/steps.
func checkGoldenDecisions(t *testing.T, setup *Setup, name string) {
	t.Helper()
	rows := sharedtest.Rows(t, "golden", "steps", "decisions_tight_20260507_"+name+".csv")
	_, events := enginetest.Play(t, setup.Model().Instance(goldenEvalSeed), newPolicy(t, setup, name, Variant{}))
	if len(events) != len(rows) {
		t.Fatalf("%d decisions, want %d", len(events), len(rows))
	}
	for i, e := range events {
		row := rows[i]
		score, want := float64(e.Decision.Score), row.Float(t, "score")
		same := e.Decision.Accept == (row["wants_accept"] == "True") && e.Outcome.String() == row["outcome"] &&
			(score == want || math.Abs(score-want) <= 1e-6)
		if same && e.Outcome == soa.Served {
			same = fmt.Sprintf("T%04d", e.Truck.ID) == row["truck_id"] &&
				float64(e.Truck.Free) == row.Float(t, "truck_free_hour") && float64(e.Reward) == row.Float(t, "load_profit")
		}
		if !same {
			t.Fatalf("decision %d is %+v, want %v", i, e, row)
		}
	}
}

func TestDecisionsMatchTheReference(t *testing.T) {
	setup := newSetup(t, enginetest.Reference(t, "tight"), Settings{}, goldenTrainSeed)
	for _, name := range []string{AcceptAllFeasible, BidPrice, SurrogateLinear, RolloutTeacher} {
		t.Run(name, func(t *testing.T) { checkGoldenDecisions(t, setup, name) })
	}
}

var featureNames = [featureCount]string{
	"margin", "realized_profit_if_feasible", "future_delta", "price_per_mile", "cost_per_mile",
	"price_wave_multiplier", "price_window_premium", "distance", "available_at_origin", "has_available_truck",
	"feasible_accept", "service_failure_risk", "service_failure_penalty", "pickup_deadhead_hours", "pickup_slack",
	"delivery_slack", "pickup_window", "delivery_window", "scarcity_multiplier", "origin_value", "destination_value",
	"terminal_origin_value", "terminal_destination_value", "terminal_delta", "same_state", "hour_sin", "hour_cos", "faf_tons",
}

func TestLabelsAndFitMatchTheReference(t *testing.T) {
	setup := newSetup(t, enginetest.Reference(t, "tight"), Settings{}, goldenTrainSeed)
	labels, err := setup.trainer.labels(t.Context(), setup.Training())
	rows := sharedtest.Rows(t, "golden", "steps", "labels_tight_20260506.csv")
	if err != nil || len(labels) != len(rows) {
		t.Fatalf("%d labels, want %d: %v", len(labels), len(rows), err)
	}
	for i, row := range rows {
		accept, _ := strconv.ParseBool(row["rollout_accept"])
		want := label{accept: accept, value: row.Float(t, "rollout_incremental_value")}
		for f, name := range featureNames {
			want.features[f] = row.Float(t, "feature_"+name)
		}
		if labels[i] != want {
			t.Fatalf("label %d is\n%v, want\n%v", i, labels[i], want)
		}
	}

	model := fitSurrogate(labels)
	fitted := map[string][3]float64{"bias": {0, 1, model.bias}}
	for f, name := range featureNames {
		fitted[name] = [3]float64{model.mean[f], model.scale[f], model.weight[f]}
	}
	for _, row := range sharedtest.Rows(t, "golden", "steps", "surrogate_tight_20260506.csv") {
		for i, column := range []string{"mean", "scale", "weight"} {
			if got := fitted[row["feature"]][i]; !(math.Abs(got-row.Float(t, column)) <= 1e-9) {
				t.Errorf("%s: %s is %v, want %s", row["feature"], column, got, row[column])
			}
		}
	}
}
