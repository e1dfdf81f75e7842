// Package ingest reads measurement files into data sets.
package ingest

import (
	"context"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// Run reads the stage's files.
func Run(context.Context, *stage.Env, *configs.Ingest) (*stage.Output, error) {
	return &stage.Output{}, nil
}
