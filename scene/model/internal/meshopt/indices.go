package meshopt

import (
	"encoding/binary"
	"fmt"
)

const trianglesV1, sequenceV1 = 0xe1, 0xd1

func appendIndex(out []byte, index uint32, size int) []byte {
	if size == 2 {
		return binary.LittleEndian.AppendUint16(out, uint16(index))
	}
	return binary.LittleEndian.AppendUint32(out, index)
}

// decodeSequence reads indices that are deltas from one of two running values.
func decodeSequence(data []byte, count, size int) ([]byte, error) {
	const tail = 4
	if data[0] != sequenceV1 {
		return nil, errHeader
	}
	if count > len(data)-1-tail {
		return nil, errShort
	}
	in := stream{data: data[1 : len(data)-tail]}
	out := make([]byte, 0, count*size)
	var last [2]uint32
	for range count {
		v := in.varint()
		last[v&1] += unzigzag(v >> 1)
		out = appendIndex(out, last[v&1], size)
	}
	return out, in.finish()
}

// A fifo holds the last sixteen values.
type fifo[T any] struct {
	values [16]T
	pushed uint8
}

func (f *fifo[T]) push(v T)          { f.values[f.pushed%16] = v; f.pushed++ }
func (f *fifo[T]) recent(age byte) T { return f.values[(f.pushed-1-age)%16] }

type triangleDecoder struct {
	stream
	table      []byte // the commonest pairs of codes for a triangle's second and third corner
	edges      fifo[[2]uint32]
	vertices   fifo[uint32]
	next, last uint32 // the lowest index not yet seen, and the latest one spelt out
}

func decodeTriangles(data []byte, count, size int) ([]byte, error) {
	const tableBytes = 16
	switch {
	case data[0] != trianglesV1:
		return nil, errHeader
	case count%3 != 0:
		return nil, fmt.Errorf("%d indices do not make whole triangles", count)
	case count/3 > len(data)-1-tableBytes:
		return nil, errShort
	}
	codes, rest := data[1:1+count/3], data[1+count/3:]
	d := triangleDecoder{stream: stream{data: rest[:len(rest)-tableBytes]}, table: rest[len(rest)-tableBytes:]}
	out := make([]byte, 0, count*size)
	for _, code := range codes {
		var a, b, c uint32
		if code < 0xf0 {
			a, b, c = d.onEdge(code>>4, code&0xf)
		} else {
			a, b, c = d.apart(code & 0xf)
			d.edges.push([2]uint32{b, a})
		}
		d.edges.push([2]uint32{c, b})
		d.edges.push([2]uint32{a, c})
		out = appendIndex(appendIndex(appendIndex(out, a, size), b, size), c, size)
	}
	return out, d.finish()
}

// onEdge decodes a triangle that shares an edge with a recent one.
func (d *triangleDecoder) onEdge(age, third byte) (a, b, c uint32) {
	edge := d.edges.recent(age)
	switch third {
	case 0:
		c = d.fresh()
	case 0xd:
		d.last--
		c = d.last
	case 0xe:
		d.last++
		c = d.last
	case 0xf:
		c = d.explicit()
	default:
		return edge[0], edge[1], d.vertices.recent(third)
	}
	d.vertices.push(c)
	return edge[0], edge[1], c
}

// apart decodes a triangle that shares no edge.
func (d *triangleDecoder) apart(code byte) (a, b, c uint32) {
	pair := d.table[code]
	if code >= 0xe {
		pair = d.byte()
		if pair == 0 {
			d.next = 0
		}
	}
	if code == 0xf {
		a = d.explicit()
	} else {
		a = d.fresh()
	}
	// Both corners see the vertex FIFO as it was before this triangle.
	b, bIsNew := d.corner(pair >> 4)
	c, cIsNew := d.corner(pair & 0xf)
	d.vertices.push(a)
	if bIsNew {
		d.vertices.push(b)
	}
	if cIsNew {
		d.vertices.push(c)
	}
	return a, b, c
}

func (d *triangleDecoder) corner(code byte) (index uint32, isNew bool) {
	switch code {
	case 0:
		return d.fresh(), true
	case 0xf:
		return d.explicit(), true
	}
	return d.vertices.recent(code - 1), false
}

func (d *triangleDecoder) fresh() uint32 {
	d.next++
	return d.next - 1
}

func (d *triangleDecoder) explicit() uint32 {
	d.last += unzigzag(d.varint())
	return d.last
}
