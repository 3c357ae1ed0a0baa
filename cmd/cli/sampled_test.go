package cli

import (
	"slices"
	"strings"
	"testing"
)

const shortFutures = "--horizon 24 --rollout-replications 1 --rollout-hours 6 --label-limit 50 "

func profitsOnTight(t *testing.T, flags string) (profits []string) {
	t.Helper()
	_, _, rows := runTight(t, shortFutures+flags)
	for _, row := range rows {
		profits = append(profits, row["profit"])
	}
	return profits
}

func TestTheSampledTeacherDiffersOnlyBeyondItsSample(t *testing.T) {
	for flags, same := range map[string]bool{"": true, "--rollout-trucks 35": false, "--scale 2": false, "--scale 2 --rollout-trucks 140": true} {
		if got := profitsOnTight(t, "--policies rollout_teacher,sampled_teacher "+flags); (got[0] == got[1]) != same {
			t.Errorf("with %q the teachers earn %v", flags, got)
		}
	}
	fbbFails(t, exitBadInput, "--rollout-trucks", "run", "--rollout-trucks", "0")
}

func TestTheCascadeCanAskTheSampledTeacher(t *testing.T) {
	// With this threshold every origin is scarce, so the teacher makes every decision.
	const flags = "--scale 2 --cascade-bands 0 --scarcity-thresholds 1000 --policies rollout_teacher,sampled_teacher,cascade_surrogate_rollout "
	exact, sampled := profitsOnTight(t, flags), profitsOnTight(t, flags+"--cascade-teacher sampled")
	if exact[2] != exact[0] || sampled[2] != sampled[1] || !slices.Equal(exact[:2], sampled[:2]) || exact[0] == exact[1] {
		t.Errorf("the two teachers and the cascade earn %v, and %v when it asks the sampled one", exact, sampled)
	}
	fbbFails(t, exitBadInput, "expected exact or sampled", "run", "--cascade-teacher", "cheap")
}

func TestARunDoesNotResumeWithAnotherSample(t *testing.T) {
	const line = "run --scenarios tight --seed-count 1 --policies sampled_teacher " + shortFutures
	fbbFails(t, exitBadInput, "rollout_trucks is 90 there and 35 now", append(strings.Fields(line+"--rollout-trucks 35"), "--output-dir", runInto(t, line))...)
}
