package depthfile

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"
	"unsafe"

	"github.com/depthlookup/depthlookup/scene"
)

// encodeNPY writes version 1.0 of the format that numpy.lib.format defines.
func encodeNPY(w io.Writer, m scene.Map) error {
	const (
		magic     = "\x93NUMPY\x01\x00"
		alignment = 64 // of the data, so that the file can be memory-mapped
	)
	shape := fmt.Sprintf("%d, %d", m.Height, m.Width)
	if m.Channels > 1 {
		shape += fmt.Sprintf(", %d", m.Channels)
	}
	header := "{'descr': '<f4', 'fortran_order': False, 'shape': (" + shape + "), }"
	used := len(magic) + 2 + len(header) // the header's length takes two bytes
	header += strings.Repeat(" ", alignment-1-used%alignment) + "\n"

	buffer := binary.LittleEndian.AppendUint16([]byte(magic), uint16(len(header)))
	if _, err := w.Write(append(buffer, header...)); err != nil {
		return err
	}
	if isLittleEndian := binary.NativeEndian.Uint16([]byte{1, 0}) == 1; !isLittleEndian {
		return binary.Write(w, binary.LittleEndian, m.Values)
	}
	_, err := w.Write(unsafe.Slice((*byte)(unsafe.Pointer(&m.Values[0])), 4*len(m.Values)))
	return err
}

// appendFloats appends every stride-th value, little-endian.
func appendFloats(b []byte, values []float32, stride int) []byte {
	for i := 0; i < len(values); i += stride {
		b = binary.LittleEndian.AppendUint32(b, math.Float32bits(values[i]))
	}
	return b
}
