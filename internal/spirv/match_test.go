package spirv

import (
	"reflect"
	"strings"
	"testing"
)

func TestMatch(t *testing.T) {
	block := Block{"Fog", 28, []Member{{"density", 0, 4}, {"tint", 16, 12}}}
	for want, value := range map[string]any{
		"": struct {
			Density float32
			_       [3]float32
			Tint    [3]float32
			_       float32
		}{},
		"put the padding `_ [12]byte` before Tint": struct {
			Density float32
			Tint    [3]float32
		}{},
		"remove 4 bytes of padding before Tint": struct {
			Density float32
			_       [4]float32
			Tint    [3]float32
		}{},
		"field Extra is not in the shader": struct {
			Density float32
			_       [3]float32
			Tint    [3]float32
			Extra   float32
		}{},
		"density takes 4 bytes in the shader and 8":       struct{ Density float64 }{},
		"use uint32 for a bool":                           struct{ Density bool }{},
		"field Depth stands where the shader has density": struct{ Depth float32 }{},
		"tint has no field: add one of 12 bytes":          struct{ Density float32 }{},
		"needs a Go struct, not int":                      0,
		"needs a Go struct, not <nil>":                    nil,
	} {
		err := block.Match(reflect.TypeOf(value))
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%T: got %v, want %q", value, err, want)
		}
	}
}
