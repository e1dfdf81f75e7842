package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/mixfit/mixfit/configs"
	"github.com/mixfit/mixfit/pipeline"
	"github.com/mixfit/mixfit/stages"
)

func init() { register(pruneCommand) }

func pruneCommand() *cobra.Command {
	var options stages.Options
	var all bool
	var days int
	cmd := &cobra.Command{
		Use:   "prune CONFIG|DIR",
		Short: "Remove old results from a cache",
		Long: `Remove from a cache the results that the latest run did not use. In a cache
that several folders share, each folder's latest run counts.

Name the config, the run's folder or the cache's folder. Outputs are never removed.`,
		Example: `  mixfit prune mixfit.toml
  mixfit prune runs/thesis --all`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			dir, err := cacheOf(args[0], options)
			if err != nil {
				return err
			}
			var since time.Time
			switch {
			case all:
				since = time.Now().AddDate(100, 0, 0)
			case days > 0:
				since = time.Now().AddDate(0, 0, -days)
			case cmd.Flags().Changed("keep-days"):
				return errors.New("--keep-days: want 1 or more; --all empties the cache")
			}
			pruned, err := pipeline.Prune(dir, since)
			if err == nil {
				fmt.Fprintf(cmd.OutOrStdout(), "%s: removed %d results and kept %d; %.1f MB became %.1f MB.\n",
					dir, pruned.Removed, pruned.Kept, float64(pruned.BytesBefore)/1e6, float64(pruned.BytesAfter)/1e6)
			}
			return err
		},
	}
	addOutFlag(cmd, &options)
	cmd.Flags().BoolVar(&all, "all", false, "remove every result")
	cmd.Flags().IntVar(&days, "keep-days", 0, "also remove the results of folders not run in the last `N` days")
	cmd.MarkFlagsMutuallyExclusive("all", "keep-days")
	return cmd
}

func cacheOf(name string, options stages.Options) (string, error) {
	if isDir(name) {
		if inside := filepath.Join(name, stages.DefaultCache); isDir(inside) {
			return inside, nil
		}
		if _, err := os.Stat(filepath.Join(name, pipeline.RecordFile)); err == nil {
			return "", fmt.Errorf("%s holds no cache; if the config moves it, name the config", name)
		}
		return name, nil
	}
	config, err := configs.Load(name)
	if err != nil {
		return "", err
	}
	return options.CacheFolder(config), nil
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
