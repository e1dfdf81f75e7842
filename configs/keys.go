package configs

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"

	"github.com/BurntSushi/toml"
)

// keyTypes returns the keys of a schema struct, those of embedded structs included.
func keyTypes(schema reflect.Type) map[string]reflect.Type {
	keys := map[string]reflect.Type{}
	for _, field := range reflect.VisibleFields(schema) {
		if key := field.Tag.Get("toml"); key != "" && key != "-" {
			keys[key] = field.Type
		}
	}
	return keys
}

// checkKeys reports unknown keys and values of the wrong type, each at its
// own line. The keys in handled are the caller's.
func (c *checker) checkKeys(table map[string]any, schema reflect.Type, handled ...string) {
	types := keyTypes(schema)
	for _, key := range slices.Sorted(maps.Keys(table)) {
		want, known := types[key]
		switch {
		case slices.Contains(handled, key):
		case known:
			c.checkValue(key, -1, table[key], want)
		default:
			best, _ := nearest(key, append(slices.Sorted(maps.Keys(types)), handled...))
			c.fail(key, "unknown key; the nearest known key is %q", best)
		}
	}
}

func (c *checker) checkValue(key string, index int, value any, want reflect.Type) {
	for want.Kind() == reflect.Pointer {
		want = want.Elem()
	}
	if custom, ok := reflect.New(want).Interface().(toml.Unmarshaler); ok {
		if err := custom.UnmarshalTOML(value); err != nil {
			c.fail(key, "%v", err)
		}
		return
	}
	table, isTable := value.(map[string]any)
	list := reflect.ValueOf(value)
	switch {
	case want.Kind() == reflect.Struct && isTable:
		c.in(key, index).checkKeys(table, want)
	case want.Kind() == reflect.Map && isTable:
		for _, name := range slices.Sorted(maps.Keys(table)) {
			c.in(key, index).checkValue(name, -1, table[name], want.Elem())
		}
	case want.Kind() == reflect.Slice && list.Kind() == reflect.Slice:
		for i := range list.Len() {
			c.checkValue(key, i, list.Index(i).Interface(), want.Elem())
		}
	case !isScalarOf(value, want.Kind()):
		c.fail(key, "want %s, not %s", describeType(want), describeValue(value))
	}
}

func isScalarOf(value any, want reflect.Kind) bool {
	switch v := value.(type) {
	case string:
		return want == reflect.String
	case bool:
		return want == reflect.Bool
	case int64:
		return want == reflect.Int || want == reflect.Float64
	case float64:
		return want == reflect.Float64 && !math.IsNaN(v) && !math.IsInf(v, 0)
	}
	return false
}

func describeType(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "text in quotes"
	case reflect.Bool:
		return "true or false"
	case reflect.Int:
		return "a whole number"
	case reflect.Float64:
		return "a finite number"
	case reflect.Slice:
		if t.Elem().Kind() == reflect.Struct {
			return "tables in [[double brackets]]"
		}
		return "a list in [brackets]"
	default:
		return "a table"
	}
}

func describeValue(value any) string {
	switch v := value.(type) {
	case string:
		return fmt.Sprintf("the text %q", v)
	case map[string]any:
		return "a table"
	case []any, []map[string]any:
		return "a list"
	}
	return fmt.Sprint(value)
}
