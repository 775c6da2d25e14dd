package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	headroom   = 64 << 20 // bytes of garbage that are not worth a collection
	maxPercent = 1600     // Go's least heap is 4 MiB at 100, so this gives headroom
	minPercent = 20
)

// paceCollector spares a small run the collector, and keeps a large one close
// to its live memory. That is cheap, since a large heap here is flat slices
// without pointers. GOGC or GOMEMLIMIT in the environment turns it off.
func paceCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		setPace(maxPercent)
	}
}

// setPace also arranges to be called again after the next collection.
func setPace(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		setPace(int(min(maxPercent, max(minPercent, 100*headroom/(live[0].Value.Uint64()+1)))))
	}, struct{}{})
}
