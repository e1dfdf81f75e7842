package database

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
)

// eachRecord passes the header and then each row of a file to visit.
func eachRecord(path string, visit func(line int, cells []string) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	in := csv.NewReader(file)
	for {
		cells, err := in.Read()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for i := range cells {
			cells[i] = unescapeFormula(cells[i])
		}
		line, _ := in.FieldPos(0)
		if err := visit(line, cells); err != nil {
			return fmt.Errorf("%s:%d: %w", path, line, err)
		}
	}
}
