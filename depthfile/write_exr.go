package depthfile

import (
	"encoding/binary"
	"io"
	"slices"

	"github.com/depthlookup/depthlookup/scene"
)

// encodeEXR writes OpenEXR's simplest layout: one part, in uncompressed scan
// lines of 32-bit floats. A header and a table of offsets precede the lines.
func encodeEXR(w io.Writer, m scene.Map, names []string, description string) error {
	const offsetSize, lineHeaderSize, floatSize = 8, 8, 4
	rowLength := m.Width * m.Channels
	buffer := exrHeader(m, names, description)
	firstLine := len(buffer) + m.Height*offsetSize
	for y := range m.Height {
		buffer = binary.LittleEndian.AppendUint64(buffer, uint64(firstLine+y*(lineHeaderSize+rowLength*floatSize)))
	}
	if _, err := w.Write(buffer); err != nil {
		return err
	}
	for y := range m.Height {
		row := m.Values[y*rowLength:][:rowLength]
		buffer = appendInts(buffer[:0], y, rowLength*floatSize)
		for channel := range slices.Backward(names) {
			buffer = appendFloats(buffer, row[channel:], m.Channels)
		}
		if _, err := w.Write(buffer); err != nil {
			return err
		}
	}
	return nil
}

func exrHeader(m scene.Map, names []string, description string) []byte {
	const magic, version, floatPixels, uncompressed, topDown = 20000630, 2, 2, 0, 0
	// A file lists and stores its channels in alphabetical order: B, G, R.
	var channels []byte
	for _, name := range slices.Backward(names) {
		channels = appendInts(append(channels, name+"\x00"...), floatPixels, 0, 1, 1) // no flags or subsampling
	}
	window := appendInts(nil, 0, 0, m.Width-1, m.Height-1)
	one := appendFloats(nil, []float32{1}, 1)

	header := appendInts(nil, magic, version)
	for _, attribute := range []struct {
		name, typeName string
		value          []byte
	}{
		{"channels", "chlist", append(channels, 0)},
		{"comments", "string", []byte(description)},
		{"compression", "compression", []byte{uncompressed}},
		{"dataWindow", "box2i", window},
		{"displayWindow", "box2i", window},
		{"lineOrder", "lineOrder", []byte{topDown}},
		{"pixelAspectRatio", "float", one},
		{"screenWindowCenter", "v2f", appendFloats(nil, []float32{0, 0}, 1)},
		{"screenWindowWidth", "float", one},
	} {
		header = append(header, attribute.name+"\x00"+attribute.typeName+"\x00"...)
		header = append(appendInts(header, len(attribute.value)), attribute.value...)
	}
	return append(header, 0)
}

// appendInts appends each value as 32 bits, little-endian.
func appendInts(b []byte, values ...int) []byte {
	for _, v := range values {
		b = binary.LittleEndian.AppendUint32(b, uint32(v))
	}
	return b
}
