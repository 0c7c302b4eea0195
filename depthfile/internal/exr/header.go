package exr

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// The flags beside the version number.
const (
	tiledFlag     = 0x200
	deepFlag      = 0x800
	multiPartFlag = 0x1000
)

// A part is one image in the file, with the attributes that reading it needs.
type part struct {
	name, view, comments string
	channels             []channel
	compression          byte
	// window is the data window, in the file's own pixel coordinates.
	window image.Rectangle
	// tile is a tile's size, if the part is tiled.
	tile        image.Point
	tiled, deep bool
	// chunks counts the entries in the part's table of offsets. Only a multi-part file gives it.
	chunks int64
}

type channel struct {
	name   string
	sample raster.Sample
	// sampling is the distance between the pixels that have a value.
	sampling image.Point
}

var errHeader = errors.New("the EXR header is cut short or damaged")

// A headerReader counts the bytes that it has read, and keeps its first error.
type headerReader struct {
	stream *bufio.Reader
	offset int64
	err    error
}

// name reads a string that ends in a zero.
func (h *headerReader) name() string {
	const longest = 255
	data, err := h.stream.ReadSlice(0)
	if err != nil || len(data) > longest+1 {
		h.err = errHeader
	}
	if h.err != nil {
		return ""
	}
	h.offset += int64(len(data))
	return string(data[:len(data)-1])
}

// value reads an attribute's size and then its bytes. It skips a long one, such as a preview.
func (h *headerReader) value() []byte {
	const longest = 1 << 20
	var size uint32
	if h.err != nil || binary.Read(h.stream, binary.LittleEndian, &size) != nil {
		h.err = errHeader
		return nil
	}
	h.offset += 4 + int64(size)
	var value bytes.Buffer
	var to io.Writer = &value
	if size > longest {
		to = io.Discard
	}
	if _, err := io.CopyN(to, h.stream, int64(size)); err != nil {
		h.err = errHeader
	}
	return value.Bytes()
}

// readHeaders returns the file's parts, and where their tables of offsets start.
func readHeaders(file raster.File) (parts []*part, multiPart bool, end int64, err error) {
	const mostParts = 4096
	start, err := file.Bytes(0, 8, "the EXR header")
	if err != nil {
		return nil, false, 0, err
	}
	if start[4] != 2 {
		return nil, false, 0, fmt.Errorf("version %d of OpenEXR's format is not known: version 2 is read", start[4])
	}
	flags := binary.LittleEndian.Uint32(start[4:])
	multiPart = flags&multiPartFlag != 0
	h := headerReader{stream: bufio.NewReader(io.NewSectionReader(file, 8, file.Size()-8)), offset: 8}
	for len(parts) == 0 || multiPart {
		name := h.name()
		if name == "" { // an empty header ends the list
			break
		}
		p := &part{tiled: !multiPart && flags&tiledFlag != 0, deep: !multiPart && flags&deepFlag != 0}
		for ; name != ""; name = h.name() {
			h.name() // the type, which follows from the name
			if value := h.value(); h.err == nil && !p.set(name, value) {
				return nil, false, 0, fmt.Errorf("the EXR header's attribute %s is damaged", name)
			}
		}
		parts = append(parts, p)
		if len(parts) > mostParts {
			return nil, false, 0, fmt.Errorf("the EXR has more than %d parts", mostParts)
		}
	}
	if h.err != nil || len(parts) == 0 {
		return nil, false, 0, errHeader
	}
	return parts, multiPart, h.offset, nil
}

// attributeBytes holds the sizes of the attributes that have a fixed one.
var attributeBytes = map[string]int{"compression": 1, "dataWindow": 16, "tiles": 9, "chunkCount": 4}

// set takes in one attribute, and reports whether it was well formed.
func (p *part) set(name string, value []byte) bool {
	if size, fixed := attributeBytes[name]; fixed && len(value) != size {
		return false
	}
	switch name {
	case "name":
		p.name = string(value)
	case "view":
		p.view = string(value)
	case "comments":
		p.comments = string(value)
	case "type":
		p.tiled, p.deep = strings.Contains(string(value), "tile"), strings.HasPrefix(string(value), "deep")
	case "compression":
		p.compression = value[0]
	case "dataWindow":
		p.window = image.Rectangle{Min: pointAt(value, 0), Max: pointAt(value, 2).Add(image.Pt(1, 1))}
	case "tiles":
		p.tile = pointAt(value, 0)
	case "chunkCount":
		p.chunks = int64(intAt(value, 0))
	case "channels":
		return p.setChannels(value)
	}
	return true
}

func (p *part) setChannels(list []byte) bool {
	const fieldBytes = 16 // the type, flags, and the sampling in x and y
	samples := []raster.Sample{raster.Uint32, raster.Float16, raster.Float32}
	p.channels = nil
	for {
		name, fields, found := bytes.Cut(list, []byte{0})
		if len(name) == 0 {
			return found
		}
		if len(fields) < fieldBytes {
			return false
		}
		kind, sampling := intAt(fields, 0), pointAt(fields, 2)
		if kind < 0 || kind >= len(samples) || sampling.X < 1 || sampling.Y < 1 {
			return false
		}
		p.channels, list = append(p.channels, channel{string(name), samples[kind], sampling}), fields[fieldBytes:]
	}
}

// intAt returns the i-th 32-bit integer in data.
func intAt(data []byte, i int) int { return int(int32(binary.LittleEndian.Uint32(data[4*i:]))) }

func pointAt(data []byte, i int) image.Point { return image.Pt(intAt(data, i), intAt(data, i+1)) }
