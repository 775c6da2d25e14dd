package clock

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

func TestAStageThatRunsOutIsNoted(t *testing.T) {
	for name, c := range map[string]struct {
		begin func(context.Context) (context.Context, func())
		lasts time.Duration
	}{
		"half":       {func(ctx context.Context) (context.Context, func()) { return Share(ctx, 0.5) }, 50 * time.Second},
		"reserve":    {func(ctx context.Context) (context.Context, func()) { return Reserve(ctx, time.Second) }, 99 * time.Second},
		"too much":   {func(ctx context.Context) (context.Context, func()) { return Reserve(ctx, time.Hour) }, 20 * time.Second},
		"with a map": {func(ctx context.Context) (context.Context, func()) { return ReserveOutput(ctx, time.Second, 1) }, 90 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			limited, cancel := context.WithTimeout(t.Context(), 100*time.Second)
			defer cancel()
			call, ranOut := Start(limited)
			_, release := c.begin(call)
			release()
			if ranOut() {
				t.Errorf("%s: a stage that ended early ran out", name)
			}
			start := time.Now()
			stage, release := c.begin(call)
			<-stage.Done()
			release()
			if !ranOut() || time.Since(start) != c.lasts {
				t.Errorf("%s: lasted %v, want %v; ran out: %v", name, time.Since(start), c.lasts, ranOut())
			}
		})
	}
}
