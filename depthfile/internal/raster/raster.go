// Package raster is what the readers of all formats share: a grid of samples,
// the limits on its size, and reading that checks a file's length first.
package raster

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/x448/float16"
)

// MaxSide is the most pixels that an image may have in either direction.
const MaxSide = 16384

// A Raster is one channel of an image, with the values that its file holds.
type Raster struct {
	Width, Height int
	Sample        Sample
	// Format and Layout name the file's format, and how it stores the samples.
	Format, Layout string
	// Channel is the one that was read, among Channels. Formats without names leave both empty.
	Channel  string
	Channels []string
	// Scale is the file's own number of steps to a unit, or zero.
	Scale float64
	// Description is what the file says about its contents.
	Description string
	// Stored says that the format is one for a depth buffer's own values.
	Stored   bool
	Warnings []string

	// The values run row by row from the top. Only samples that a float32 would round are kept wide.
	narrow []float32
	wide   []float64
}

// CheckSize refuses an image that is empty or too large.
func CheckSize(width, height int64) error {
	switch {
	case width < 1 || height < 1:
		return fmt.Errorf("the header gives a size of %d×%d, which holds no pixel", width, height)
	case width > MaxSide || height > MaxSide:
		return fmt.Errorf("the image is %d×%d, and the limit is %d pixels a side", width, height, MaxSide)
	}
	return nil
}

// New returns a raster of zeros, of a size that [CheckSize] has accepted.
func New(width, height int, sample Sample) *Raster {
	r := &Raster{Width: width, Height: height, Sample: sample}
	if sample.Bits > 24 && sample != Float32 {
		r.wide = make([]float64, width*height)
	} else {
		r.narrow = make([]float32, width*height)
	}
	return r
}

// At returns the value of pixel i, counted row by row.
func (r *Raster) At(i int) float64 {
	if r.wide != nil {
		return r.wide[i]
	}
	return float64(r.narrow[i])
}

// Set changes the value of pixel i.
func (r *Raster) Set(i int, value float64) {
	if r.wide != nil {
		r.wide[i] = value
	} else {
		r.narrow[i] = float32(value)
	}
}

// Decode sets count pixels, starting at pixel first, from samples that lie stride bytes apart.
func (r *Raster) Decode(first, count int, data []byte, stride int, order binary.ByteOrder) {
	decode := r.Sample.Decoder(order)
	for i := range count {
		r.Set(first+i, decode(data[i*stride:]))
	}
}

// Warn notes something that the user should know, though the file can be read.
func (r *Raster) Warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// A Kind is a way to write a number in bits.
type Kind string

// The kinds of sample, by NumPy's names.
const (
	Unsigned Kind = "uint"
	Signed   Kind = "int"
	Float    Kind = "float"
)

// A Sample is the type of a file's values.
type Sample struct {
	Kind Kind
	Bits int
}

// The samples that several formats have.
var (
	Uint8   = Sample{Unsigned, 8}
	Uint16  = Sample{Unsigned, 16}
	Uint32  = Sample{Unsigned, 32}
	Float16 = Sample{Float, 16}
	Float32 = Sample{Float, 32}
)

func (s Sample) String() string { return fmt.Sprint(s.Kind, s.Bits) }

// Bytes returns the size of one sample.
func (s Sample) Bytes() int { return s.Bits / 8 }

// Largest returns an integer sample's largest code.
func (s Sample) Largest() float64 {
	if s.Kind == Signed {
		return math.Exp2(float64(s.Bits-1)) - 1
	}
	return math.Exp2(float64(s.Bits)) - 1
}

// Round returns the value that a sample of this type would hold in place of value.
func (s Sample) Round(value float64) float64 {
	switch s {
	case Float16:
		return float64(float16.Fromfloat32(float32(value)).Float32())
	case Float32:
		return float64(float32(value))
	}
	return value
}

// Decoder returns the function that reads one sample, or nil if there is no such type.
func (s Sample) Decoder(order binary.ByteOrder) func([]byte) float64 {
	switch s {
	case Uint8:
		return func(b []byte) float64 { return float64(b[0]) }
	case Uint16:
		return func(b []byte) float64 { return float64(order.Uint16(b)) }
	case Uint32:
		return func(b []byte) float64 { return float64(order.Uint32(b)) }
	case Sample{Unsigned, 64}:
		return func(b []byte) float64 { return float64(order.Uint64(b)) }
	case Sample{Signed, 8}:
		return func(b []byte) float64 { return float64(int8(b[0])) }
	case Sample{Signed, 16}:
		return func(b []byte) float64 { return float64(int16(order.Uint16(b))) }
	case Sample{Signed, 32}:
		return func(b []byte) float64 { return float64(int32(order.Uint32(b))) }
	case Sample{Signed, 64}:
		return func(b []byte) float64 { return float64(int64(order.Uint64(b))) }
	case Float16:
		return func(b []byte) float64 { return float64(float16.Frombits(order.Uint16(b)).Float32()) }
	case Float32:
		return func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) }
	case Sample{Float, 64}:
		return func(b []byte) float64 { return math.Float64frombits(order.Uint64(b)) }
	}
	return nil
}

// ErrColor refuses a picture whose red, green and blue differ.
var ErrColor = errors.New("red, green and blue differ, so this is a colour or colour-mapped picture, not depth: " +
	"open the values that it was made from, or give it to --color")

// IsGray reports whether the first three samples are equal in each pixel of a row.
func IsGray(row []byte, sampleBytes, pixelBytes int) bool {
	for ; len(row) >= pixelBytes; row = row[pixelBytes:] {
		if !bytes.Equal(row[:2*sampleBytes], row[sampleBytes:3*sampleBytes]) {
			return false
		}
	}
	return true
}
