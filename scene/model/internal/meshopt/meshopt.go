// Package meshopt decodes buffer views compressed with EXT_meshopt_compression
// or KHR_meshopt_compression. The bitstreams and formulas are those of the
// appendices of the Khronos specification.
package meshopt

import (
	"errors"
	"fmt"
)

// A Layout describes compressed data, in the extension's own terms.
type Layout struct {
	Count, ByteStride int
	Mode, Filter      string
}

var (
	errShort  = errors.New("the data ends early")
	errLong   = errors.New("data is left over")
	errHeader = errors.New("the header byte names an unknown version")
)

// Decode returns Count elements of ByteStride bytes.
func Decode(data []byte, layout Layout) (out []byte, err error) {
	switch {
	case layout.Count < 0:
		err = fmt.Errorf("the count is %d", layout.Count)
	case len(data) == 0:
		err = errShort
	case layout.Mode == "ATTRIBUTES":
		if out, err = decodeAttributes(data, layout.Count, layout.ByteStride); err == nil {
			err = applyFilter(out, layout.Filter, layout.ByteStride)
		}
	case layout.Mode != "TRIANGLES" && layout.Mode != "INDICES":
		err = fmt.Errorf("mode %.40q is unknown", layout.Mode)
	case layout.ByteStride != 2 && layout.ByteStride != 4:
		err = fmt.Errorf("an index cannot take %d bytes", layout.ByteStride)
	case layout.Mode == "TRIANGLES":
		out, err = decodeTriangles(data, layout.Count, layout.ByteStride)
	default:
		out, err = decodeSequence(data, layout.Count, layout.ByteStride)
	}
	if err != nil {
		return nil, fmt.Errorf("meshopt: %w", err)
	}
	return out, nil
}

// A stream yields zeros once its data has run out, and remembers that it did.
// So decoders need test for the end only when they finish.
type stream struct {
	data    []byte
	overrun bool
}

func (s *stream) byte() byte {
	if len(s.data) == 0 {
		s.overrun = true
		return 0
	}
	b := s.data[0]
	s.data = s.data[1:]
	return b
}

func (s *stream) read(into []byte) {
	n := copy(into, s.data)
	s.data, s.overrun = s.data[n:], s.overrun || n < len(into)
}

// varint reads unsigned LEB128 of at most five bytes.
func (s *stream) varint() (v uint32) {
	for shift := 0; shift < 32; shift += 7 {
		b := s.byte()
		v |= uint32(b&0x7f) << shift
		if b < 0x80 {
			break
		}
	}
	return v
}

// finish reports whether exactly all of the data was read.
func (s *stream) finish() error {
	switch {
	case s.overrun:
		return errShort
	case len(s.data) > 0:
		return errLong
	}
	return nil
}

func unzigzag[T uint8 | uint16 | uint32](v T) T { return v>>1 ^ -(v & 1) }
