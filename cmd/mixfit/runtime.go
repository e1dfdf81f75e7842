package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// tuneRuntime makes one worker mean one core, the garbage collector included.
// The collector is paced by paceCollector, unless the environment sets GOGC.
func tuneRuntime(workers int) (restore func()) {
	cores := runtime.GOMAXPROCS(min(workers, runtime.GOMAXPROCS(0)))
	stop := make(chan struct{})
	var pacer sync.WaitGroup
	if os.Getenv("GOGC") == "" {
		pacer.Go(func() { paceCollector(stop) })
	}
	return func() {
		close(stop)
		pacer.Wait()
		runtime.GOMAXPROCS(cores)
	}
}

// paceCollector lets a small heap grow freely, for speed, and a large one by less.
func paceCollector(stop <-chan struct{}) {
	const largeHeap, freely, tightly = 100 << 20, 150, 75
	defer debug.SetGCPercent(debug.SetGCPercent(freely))
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for metrics.Read(live); live[0].Value.Uint64() < largeHeap; metrics.Read(live) {
		select {
		case <-stop:
			return
		case <-time.After(100 * time.Millisecond):
		}
	}
	debug.SetGCPercent(tightly)
	<-stop
}
