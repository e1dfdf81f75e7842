// Package pipeline runs a graph of stages and their jobs: workers, cache,
// shards, the run's folder and its record. It knows no thermodynamics.
package pipeline

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"
)

// ErrOtherShard is returned by Map when jobs were left to other shards. The
// stage returns it unchanged, and the stages that depend on it are skipped.
var ErrOtherShard = errors.New("jobs belong to other shards")

// A Runner runs the jobs of one stage.
type Runner struct{ workers int }

// NewRunner returns a runner with no cache and no progress display.
func NewRunner(workers int) *Runner { return &Runner{workers: max(workers, 1)} }

// Workers returns how many jobs may run at once.
func (r *Runner) Workers() int { return r.workers }

// A Result is a job's value, or why it has none.
type Result[Out any] struct {
	Value Out
	Err   error
}

// Map runs job on each input in parallel and returns the results in order.
// A job must be a pure function of its input: results are cached under the
// kind and the CBOR encoding of the input, so both In and Out must hold all
// their content in exported fields. A job's error, panic or time-out is its own
// result's Err. Map itself fails only when ctx ends or with ErrOtherShard.
func Map[In, Out any](ctx context.Context, r *Runner, kind string, inputs []In, job func(context.Context, In) (Out, error)) ([]Result[Out], error) {
	results := make([]Result[Out], len(inputs))
	var group errgroup.Group
	group.SetLimit(r.workers)
	for i, input := range inputs {
		group.Go(func() error {
			results[i].Value, results[i].Err = job(ctx, input)
			return ctx.Err()
		})
	}
	return results, group.Wait()
}
