package pipeline

import (
	"fmt"
	"math"
	"reflect"

	"github.com/fxamacker/cbor/v2"
)

// encoding keeps every float bit for bit, tells nil from empty, and sorts
// maps, so equal inputs give equal bytes.
var encoding = must(cbor.EncOptions{
	Sort:          cbor.SortBytewiseLexical,
	ShortestFloat: cbor.ShortestFloatNone,
	NaNConvert:    cbor.NaNConvertNone,
	InfConvert:    cbor.InfConvertNone,
}.EncMode())

var decoding = must(cbor.DecOptions{
	MaxArrayElements:  math.MaxInt32,
	MaxMapPairs:       math.MaxInt32,
	UTF8:              cbor.UTF8DecodeInvalid,
	FieldNameMatching: cbor.FieldNameMatchingCaseSensitive,
}.DecMode())

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// mustBeStorable panics on a type whose encoding would silently lose content:
// two different inputs would then share one cached result.
func mustBeStorable(t reflect.Type) {
	if lost := lostPart(t, t.String(), map[reflect.Type]bool{}); lost != "" {
		panic(fmt.Sprintf("pipeline.Map cannot store %s: use exported fields of concrete types, or the tag `cbor:\"-\"`", lost))
	}
}

func lostPart(t reflect.Type, name string, seen map[reflect.Type]bool) string {
	if seen[t] {
		return ""
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Func, reflect.Chan, reflect.Interface:
		return name
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return lostPart(t.Elem(), name, seen)
	case reflect.Struct:
		for field := range t.Fields() {
			if field.Name == "_" || field.Tag.Get("cbor") == "-" {
				continue
			}
			promoted := field.Anonymous && field.Type.Kind() == reflect.Struct
			if !field.IsExported() && !promoted || field.Tag.Get("json") == "-" {
				return name + "." + field.Name
			}
			if lost := lostPart(field.Type, name+"."+field.Name, seen); lost != "" {
				return lost
			}
		}
	}
	return ""
}
