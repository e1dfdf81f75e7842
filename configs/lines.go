package configs

import (
	"strconv"
	"strings"
)

// keyLines maps paths such as "stage.2.model" to line numbers. The TOML
// library keeps one position per key name, which cannot tell stages apart.
type keyLines map[string]int

// find returns the line of a path, or of the nearest table around it.
func (l keyLines) find(path string) int {
	for {
		if line, ok := l[path]; ok {
			return line
		}
		cut := strings.LastIndexByte(path, '.')
		if cut < 0 {
			return 0
		}
		path = path[:cut]
	}
}

// locateKeys scans text that is known to be valid TOML.
func locateKeys(text string) keyLines {
	lines := keyLines{}
	counts := map[string]int{} // of each array of tables, by path
	table := ""
	var value valueScanner
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		switch {
		case value.open():
			value.scan(line)
		case line == "" || line[0] == '#':
		case line[0] == '[':
			header, _, _ := strings.Cut(strings.TrimLeft(line, "["), "]")
			parts := splitKey(header)
			table = ""
			for k, part := range parts {
				table = joinPath(table, part)
				if k == len(parts)-1 && strings.HasPrefix(line, "[[") {
					counts[table]++
				}
				if _, seen := lines[table]; !seen {
					lines[table] = i + 1
				}
				if n := counts[table]; n > 0 {
					table += "." + strconv.Itoa(n-1)
				}
			}
			lines[table] = i + 1
		default:
			key, _, _ := strings.Cut(line, "=")
			path := table
			for _, part := range splitKey(key) {
				path = joinPath(path, part)
				if _, seen := lines[path]; !seen {
					lines[path] = i + 1
				}
			}
			value.scan(line)
		}
	}
	return lines
}

func splitKey(key string) []string {
	parts := strings.Split(key, ".")
	for i, part := range parts {
		parts[i] = strings.Trim(part, " \t\"'")
	}
	return parts
}

// valueScanner follows brackets and strings, to know when a value runs over several lines.
type valueScanner struct {
	depth int
	quote string // the delimiter of the string being read
}

func (s *valueScanner) open() bool { return s.depth > 0 || s.quote != "" }

func (s *valueScanner) scan(line string) {
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case s.quote != "":
			if c == '\\' && s.quote[0] == '"' {
				i++
			} else if strings.HasPrefix(line[i:], s.quote) {
				i += len(s.quote) - 1
				s.quote = ""
			}
		case c == '"' || c == '\'':
			s.quote = string(c)
			if triple := strings.Repeat(s.quote, 3); strings.HasPrefix(line[i:], triple) {
				s.quote = triple
				i += 2
			}
		case c == '#':
			return
		case c == '[' || c == '{':
			s.depth++
		case c == ']' || c == '}':
			s.depth--
		}
	}
}
