package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/mixfit/mixfit/configs"
)

var (
	//go:embed starter/mixfit.toml
	starterConfig []byte
	//go:embed starter/measurements.csv
	starterData []byte
)

func init() { register(initCommand) }

type newFile struct {
	name    string
	content []byte
}

func initCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Write an example config and data",
		Long: `Write mixfit.toml and measurements.csv, which run as they are, to DIR or the
current folder. With --from, write a copy of a shipped config to edit.
No file is overwritten.`,
		Example: `  mixfit init && mixfit run mixfit.toml
  mixfit init --from thesis`,
		Args: arguments(0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			files := []newFile{{"mixfit.toml", starterConfig}, {"measurements.csv", starterData}}
			if from != "" {
				text, ok := configs.ShippedText(from)
				if !ok {
					return fmt.Errorf("--from: the shipped configs are %s, not %q", strings.Join(configs.Shipped(), ", "), from)
				}
				files = []newFile{{from + ".toml", text}}
			}
			dir := append(args, ".")[0]
			if err := writeNew(dir, files); err != nil {
				return err
			}
			for _, f := range files {
				fmt.Fprintln(cmd.OutOrStdout(), "Wrote", filepath.Join(dir, f.name))
			}
			fmt.Fprintln(cmd.OutOrStdout(), "Next: mixfit run", filepath.Join(dir, files[0].name))
			return nil
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "copy the shipped config `NAME`: "+strings.Join(configs.Shipped(), ", "))
	completeValues(cmd, "from", configs.Shipped()...)
	return cmd
}

// writeNew writes all the files, or none if one is there already.
func writeNew(dir string, files []newFile) error {
	for _, f := range files {
		if _, err := os.Lstat(filepath.Join(dir, f.name)); !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("%s is there already, so nothing was written; name another folder", filepath.Join(dir, f.name))
		}
	}
	err := os.MkdirAll(dir, 0o777)
	for i := 0; err == nil && i < len(files); i++ {
		err = os.WriteFile(filepath.Join(dir, files[i].name), files[i].content, 0o666)
	}
	return err
}
