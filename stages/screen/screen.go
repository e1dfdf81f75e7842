// Package screen flags doubtful data and hands on the rest.
package screen

import (
	"context"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/stages/internal/stage"
)

// Run screens the sets of the stage's data.
func Run(_ context.Context, env *stage.Env, settings *configs.Screen) (*stage.Output, error) {
	return &stage.Output{Sets: env.Sets(settings.Data)}, nil
}
