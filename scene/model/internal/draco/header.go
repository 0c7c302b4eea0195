package draco

import (
	"encoding/binary"
	"errors"
)

// Counts returns how many triangles and vertices a stream declares. The library
// allocates for them unchecked, and aborts the process if that fails, so look
// before calling [Decode]. The layout is that of the Draco Bitstream
// Specification 2.2, which glTF requires: for an older stream the counts are 0.
func Counts(data []byte) (triangles, vertices uint64, err error) {
	const (
		signature    = "DRACO"
		pointCloud   = 0      // a value of Geometry
		edgebreaker  = 1      // a value of Method
		metadataFlag = 0x8000 // in Flags
	)
	var h struct {
		Signature        [len(signature)]byte
		Major, Minor     uint8
		Geometry, Method uint8
		Flags            uint16
	}
	length, err := binary.Decode(data, binary.LittleEndian, &h)
	if err != nil || string(h.Signature[:]) != signature {
		return 0, 0, errors.New("the data has no Draco header")
	}
	if h.Major < 2 || h.Major == 2 && h.Minor < 2 {
		return 0, 0, nil
	}
	c := cursor{data: data[length:]}
	if h.Flags&metadataFlag != 0 {
		c.skipMetadata()
	}
	switch {
	case h.Geometry == pointCloud:
		vertices = c.fixed(4)
	case h.Method == edgebreaker:
		c.take(1) // the kind of traversal
		vertices, triangles = c.varint(), c.varint()
	default:
		triangles, vertices = c.varint(), c.varint()
	}
	if c.failed {
		return 0, 0, errors.New("the Draco header is truncated or damaged")
	}
	return triangles, vertices, nil
}

// A cursor yields zeros once a read has failed.
type cursor struct {
	data   []byte
	failed bool
}

func (c *cursor) take(length uint64) (taken []byte) {
	c.failed = c.failed || length > uint64(len(c.data))
	if !c.failed {
		taken, c.data = c.data[:length], c.data[length:]
	}
	return taken
}

// fixed reads a little-endian number of so many bytes.
func (c *cursor) fixed(length uint64) (v uint64) {
	for i, b := range c.take(length) {
		v |= uint64(b) << (8 * i)
	}
	return v
}

func (c *cursor) varint() uint64 {
	v, length := binary.Uvarint(c.data)
	c.failed = c.failed || length <= 0
	if c.failed {
		return 0
	}
	c.data = c.data[length:]
	return v
}

// skipMetadata passes a tree for each of some attributes, and one for the stream.
func (c *cursor) skipMetadata() {
	for attributes := c.varint(); attributes > 0 && !c.failed; attributes-- {
		c.varint() // the attribute's id
		c.skipTree()
	}
	c.skipTree()
}

// skipTree passes a node's entries, and then its children, each after its name.
func (c *cursor) skipTree() {
	for waiting := uint64(0); !c.failed; waiting-- {
		for entries := c.varint(); entries > 0 && !c.failed; entries-- {
			c.take(c.fixed(1)) // the key
			c.take(c.varint()) // the value
		}
		waiting += c.varint()
		if waiting == 0 {
			return
		}
		c.take(c.fixed(1))
	}
}
