package setting

import (
	"encoding/binary"
	"math"
	"reflect"
)

// AppendShape appends bytes that change whenever a setting changes in a way that
// could call for other passes or textures: in anything but a floating-point value.
// It does not allocate once shape has room.
func AppendShape(shape []byte, settings []*Setting) []byte {
	for _, s := range settings {
		shape = appendBool(shape, s.Given())
		switch v := s.value; {
		case v.Kind() == reflect.Bool:
			shape = appendBool(shape, v.Bool())
		case v.Kind() == reflect.String:
			shape = append(binary.AppendVarint(shape, int64(v.Len())), v.String()...)
		case v.CanInt():
			shape = binary.AppendVarint(shape, v.Int())
		case v.CanUint():
			shape = binary.AppendUvarint(shape, v.Uint())
		case s.Kind == Choice || s.Kind == Text:
			shape = append(shape, s.String()...)
		}
	}
	return shape
}

// AppendValues is like [AppendShape], but its bytes change with any value at all.
func AppendValues(values []byte, settings []*Setting) []byte {
	for _, s := range settings {
		if s.Kind == Number || s.Kind == Vector || s.Kind == Color {
			for i := range componentCount(s.value.Type()) {
				values = binary.NativeEndian.AppendUint64(values, math.Float64bits(component(s.value, i).Float()))
			}
		}
	}
	return AppendShape(values, settings)
}

func appendBool(shape []byte, b bool) []byte {
	if b {
		return append(shape, 1)
	}
	return append(shape, 0)
}
