// Package clock divides the time of one call among its stages, and notes
// whether any of them ran out. No other package computes a deadline.
package clock

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

// Shares of the time that is left, for [Share].
const (
	Pricing     = 1.0 / 2 // pricing unlisted pairs; the rest is for a good plan
	PairsLP     = 3.0 / 4 // the same for bridges, where the plan is rounded from that LP
	ProtectAll  = 1.0 / 3 // finding out whether a budget pays for everything
	BeforeCurve = 2.0 / 3 // the plan, where a curve follows
	BlockTree   = 2.0 / 3 // node failures as tree augmentation; the rest is for the LP
	FirstRepair = 1.0 / 2 // a first plan's greedy choice; the rest is for dropping spare links
	BeforeProof = 1.0 / 2 // a Steiner tree, where its certificate follows
	LinksAlone  = 1.0 / 2 // the failures of links, before those of nodes and risks along streets
	Mending     = 2.0 / 3 // that plan against those, before the general search
	Regions     = 0.85    // solving regions; the rest is for joining their plans
	leastShare  = 0.1     // generous, since most stages end early
)

// The times of steps that cannot be interrupted, for [Reserve].
const (
	FinishPerBridge  = 1500 * time.Nanosecond // to check and order a plan
	FirstPlanPerLink = 200 * time.Nanosecond  // for the 2-approximation
)

// graceTime is how long a first plan may still take once the time is up. The
// one that takes no time can be many times dearer.
const graceTime = 300 * time.Millisecond

type expiredKey struct{}

// Start returns the context of a call. ranOut reports whether that context has
// ended, or a stage made from it was released after its deadline.
func Start(ctx context.Context) (call context.Context, ranOut func() bool) {
	var expired atomic.Bool
	return context.WithValue(ctx, expiredKey{}, &expired), func() bool { return expired.Load() || ctx.Err() != nil }
}

// Share returns the context of a stage that may take this share of the time that is left.
func Share(ctx context.Context, share float64) (stage context.Context, release func()) {
	return leaving(ctx, func(left time.Duration) time.Duration {
		return time.Duration((1 - min(1, max(leastShare, share))) * float64(left))
	})
}

// Reserve returns the context of a stage that leaves this much time for what
// follows, though no more than four fifths of what is left.
func Reserve(ctx context.Context, reserve time.Duration) (stage context.Context, release func()) {
	return leaving(ctx, func(left time.Duration) time.Duration { return min(reserve, left-left/5) })
}

// ReserveOutput is [Reserve] for a command that checks a plan and draws some
// maps. It goes by the time that the network took to read, which reflects both
// its size and the machine.
func ReserveOutput(ctx context.Context, reading time.Duration, maps int) (stage context.Context, release func()) {
	const readingsToCheck, readingsToDraw = 2, 8
	return leaving(ctx, func(left time.Duration) time.Duration {
		return min(reading*time.Duration(readingsToCheck+readingsToDraw*maps), (reading+left)/4)
	})
}

func leaving(ctx context.Context, reserve func(left time.Duration) time.Duration) (context.Context, func()) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	stage, cancel := context.WithDeadline(ctx, deadline.Add(-max(0, reserve(time.Until(deadline)))))
	return stage, func() {
		expired, watched := ctx.Value(expiredKey{}).(*atomic.Bool)
		if watched && errors.Is(stage.Err(), context.DeadlineExceeded) {
			expired.Store(true)
		}
		cancel()
	}
}

// Due reports whether ctx has ended, at every so many steps of a tight loop. A short loop never asks.
func Due(ctx context.Context, step int) bool {
	const stepsPerLook = 1 << 16
	return step%stepsPerLook == stepsPerLook-1 && ctx.Err() != nil
}

// Grace returns a context for a first plan, which ends a moment after ctx does.
func Grace(ctx context.Context) (stage context.Context, release func()) {
	graced, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(graceTime, cancel) })
	return graced, func() {
		stop()
		cancel()
	}
}
