package configs

import "os"

// readConfig returns a config file as UTF-8.
func readConfig(path string) ([]byte, error) { return os.ReadFile(path) }
