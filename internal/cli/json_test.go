package cli

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/bridgeless/bridgeless"
)

func TestStreamedAnalysisIsWhatTheEncoderWrites(t *testing.T) {
	prefixes := []string{"", "<&>", "Köln", `"bridges":null,"cut_nodes":null`, `\`, "\n", "\x7f", "\xff", "\u2028"}
	weights := []float64{0, 1, 0.1, 1e-9, 3e9, 1e30}
	for seed := range uint64(30) {
		r := rand.New(rand.NewPCG(seed, 0))
		net, goal := &bridgeless.Network{}, bridgeless.Goal{K: 2 + int(seed%2)}
		for v := range 1 + int32(seed*seed*2) {
			net.Names = append(net.Names, prefixes[r.IntN(len(prefixes))]+strconv.Itoa(int(v)))
			goal.Weights = append(goal.Weights, weights[r.IntN(1+int(seed)%len(weights))])
			for range r.IntN(3) {
				link := bridgeless.Link{Source: bridgeless.Node(v), Target: bridgeless.Node(r.Int32N(v + 1))}
				net.Links = append(net.Links, link)
			}
		}
		analysis, err := bridgeless.Analyze(t.Context(), net, goal)
		if err != nil {
			t.Fatal(err)
		}
		for i := range analysis.Bridges {
			analysis.Bridges[i].ID = prefixes[r.IntN(len(prefixes))]
		}
		var got, want strings.Builder
		if writeJSON(&got, analysis) != nil || encode(&want, analysis) != nil || got.String() != want.String() {
			t.Fatalf("seed %d: got  %s\nwant %s", seed, &got, &want)
		}
	}
}

func TestJSONCannotSteerTheTerminal(t *testing.T) {
	const name, want = "ö\u009b2J\u202e\u2066\x7f\u0085", `"ö\u009b2J\u202e\u2066\u007f\u0085"`
	for _, result := range []any{
		&bridgeless.Analysis{Bridges: []bridgeless.Bridge{{Source: name}}},
		&bridgeless.Plan{Links: []bridgeless.PlannedLink{{Target: name}}},
	} {
		var got strings.Builder
		if err := writeJSON(&got, result); err != nil || !strings.Contains(got.String(), want) {
			t.Errorf("got %q, %v; want %s in it", &got, err, want)
		}
	}
}

func TestStreamedPlanIsWhatTheEncoderWrites(t *testing.T) {
	plan := &bridgeless.Plan{Status: bridgeless.Optimal, Unprotected: []bridgeless.Failure{{Node: "x"}}}
	for i, name := range []string{"a", `"links":null`, "<b>", "\u202e", "]\n", "é", ""} {
		plain := bridgeless.PlannedLink{Source: name, Target: "z", Removes: 1.5 * float64(i), ID: name}
		plain.Cost, plain.Length = bridgeless.Decimal{Units: 120, Decimals: i}, bridgeless.Decimal{Units: int64(i % 2), Decimals: i % 3}
		required := plain
		required.Required = true
		plan.Links = append(plan.Links, plain, required)
	}
	var got, want strings.Builder
	if writeJSON(&got, plan) != nil || encode(&want, plan) != nil || got.String() != want.String() {
		t.Errorf("got  %s\nwant %s", &got, &want)
	}
}
