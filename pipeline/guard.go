package pipeline

import (
	"context"
	"fmt"
	"path"
	"runtime"
	"strings"
)

// guard calls work, turning a panic into an error. It returns as soon as ctx
// ends. Go cannot stop a goroutine, so work that ignores ctx is left running
// until the process exits.
func guard[T any](ctx context.Context, work func() (T, error)) (T, error) {
	done := make(chan Result[T], 1)
	go func() {
		var result Result[T]
		defer func() {
			if cause := recover(); cause != nil {
				result.Err = fmt.Errorf("internal error (a bug in mixfit) at %s: %v", panicSite(), cause)
			}
			done <- result
		}()
		result.Value, result.Err = work()
	}()
	select {
	case result := <-done:
		return result.Value, result.Err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

// panicSite names the line that panicked. Unlike a stack trace it holds no
// addresses, so the tables stay the same from run to run.
func panicSite() string {
	callers := make([]uintptr, 16)
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers)])
	for {
		frame, more := frames.Next()
		if !more || !strings.HasPrefix(frame.Function, "runtime.") {
			return fmt.Sprintf("%s:%d", path.Base(frame.File), frame.Line)
		}
	}
}
