package cover

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bridgeless/bridgeless/internal/solver/int128"
)

func TestSpansChargeStubsAsTheRowsDo(t *testing.T) {
	stubs := make([]Column, sampleNodes)
	for v := range stubs {
		stubs[v] = Column{U: int32(v), V: sampleNodes, ID: math.MinInt64}
	}
	for seed := range uint64(20) {
		s, _ := draw(seed)
		rows := append(s.rows, Budget(3), Partition([]Span{{1, 4, 1}, {4, 5, Failed}, {6, sampleNodes, 2}}, 1))
		r, y := rand.New(rand.NewPCG(seed, 1)), make([]float64, len(rows))
		for i := range y {
			y[i] = r.Float64()
		}
		d := newDuals(rows, y)
		if got, want := d.ofStubs(sampleNodes), d.reducedCosts(NewMatrix(sampleNodes+1, stubs)); !slices.Equal(got, want) {
			t.Errorf("seed %d: %v, want %v", seed, got, want)
		}
	}
}

func TestAScanPricesNothingOnceTheContextHasEnded(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	s, p := draw(1)
	d := newDuals(s.rows[:1], []float64{1})
	(&solver{Problem: p}).scan(ended, d, int128.Product(1<<50, d.one), func(c priced) { t.Errorf("it priced %v", c.Column) })
}
