package camerafile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/depthlookup/depthlookup/scene"
)

// Intrinsics are a pinhole's focal lengths and principal point in pixels, by
// OpenCV's convention: the centre of the top left pixel is 0,0, so the middle of
// a 640×480 picture is 319.5,239.5. The zero value means that none are given.
type Intrinsics struct{ FX, FY, CX, CY float64 }

// Framing returns the lens for a picture of the given size. It has no position.
func (in Intrinsics) Framing(width, height int) scene.Framing {
	return Pose{lens: in.lens()}.Framing(width, height)
}

func (in Intrinsics) lens() lens {
	return lens{FocalX: &in.FX, FocalY: &in.FY, CenterX: new(in.CX + 0.5), CenterY: new(in.CY + 0.5)}
}

// MarshalText writes FX,FY,CX,CY, or nothing for the zero value.
func (in Intrinsics) MarshalText() ([]byte, error) {
	if in == (Intrinsics{}) {
		return nil, nil
	}
	return fmt.Appendf(nil, "%g,%g,%g,%g", in.FX, in.FY, in.CX, in.CY), nil
}

// UnmarshalText reads FX,FY,CX,CY, or nothing.
func (in *Intrinsics) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		*in = Intrinsics{}
		return nil
	}
	fields := strings.FieldsFunc(string(text), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	values, err := parseNumbers(fields)
	if err != nil || len(values) != 4 {
		return fmt.Errorf("%q is not FX,FY,CX,CY: give four numbers in pixels, such as 525,525,319.5,239.5", text)
	}
	read := Intrinsics{values[0], values[1], values[2], values[3]}
	if read.lens().checkRanges() != nil {
		return fmt.Errorf("%q is not a camera: give finite numbers, with FX and FY above 0", text)
	}
	*in = read
	return nil
}

func parseNumbers(fields []string) ([]float64, error) {
	values := make([]float64, len(fields))
	for i, field := range fields {
		var err error
		if values[i], err = strconv.ParseFloat(field, 64); err != nil {
			return nil, fmt.Errorf("%.40q is not a number", field)
		}
	}
	return values, nil
}
