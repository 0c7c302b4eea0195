package ply

import (
	"encoding/binary"
	"fmt"
	"math"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// A scalar is a type of number.
type scalar uint8

const (
	none scalar = iota
	i8
	u8
	i16
	u16
	i32
	u32
	i64
	u64
	f32
	f64
)

func scalarNamed(name []byte) (scalar, error) {
	switch string(name) {
	case "char", "int8":
		return i8, nil
	case "uchar", "uint8":
		return u8, nil
	case "short", "int16":
		return i16, nil
	case "ushort", "uint16":
		return u16, nil
	case "int", "int32":
		return i32, nil
	case "uint", "uint32":
		return u32, nil
	case "int64":
		return i64, nil
	case "uint64":
		return u64, nil
	case "float", "float32":
		return f32, nil
	case "double", "float64":
		return f64, nil
	}
	return none, fmt.Errorf("%s is not a type of property", source.Quote(name))
}

var scalarSizes = [...]int{i8: 1, u8: 1, i16: 2, u16: 2, i32: 4, u32: 4, f32: 4, i64: 8, u64: 8, f64: 8}

func (s scalar) size() int { return scalarSizes[s] }

// decode reads a little-endian number.
func (s scalar) decode(b []byte) float64 {
	switch s {
	case i8:
		return float64(int8(b[0]))
	case u8:
		return float64(b[0])
	case i16:
		return float64(int16(binary.LittleEndian.Uint16(b)))
	case u16:
		return float64(binary.LittleEndian.Uint16(b))
	case i32:
		return float64(int32(binary.LittleEndian.Uint32(b)))
	case u32:
		return float64(binary.LittleEndian.Uint32(b))
	case i64:
		return float64(int64(binary.LittleEndian.Uint64(b)))
	case u64:
		return float64(binary.LittleEndian.Uint64(b))
	case f32:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(b)))
	default:
		return math.Float64frombits(binary.LittleEndian.Uint64(b))
	}
}
