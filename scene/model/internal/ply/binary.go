package ply

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

type binaryBody struct {
	file      *source.File
	bigEndian bool
	in        io.Reader
	buffer    []byte
	next      int   // in buffer
	left      int64 // bytes of the file beyond buffer
}

// newBinaryBody starts reading at offset, which follows the first byte of the header's last line end.
func newBinaryBody(file *source.File, h *header, offset int64) (*binaryBody, error) {
	// An LF after a CR ends the line too, unless the header's lines end in CR
	// alone: then it is data.
	head, err := file.Head(offset + 1)
	if err != nil {
		return nil, err
	}
	if int64(len(head)) > offset && string(head[offset-1:]) == "\r\n" && bytes.IndexByte(head[:offset], '\n') >= 0 {
		offset++
	}
	if offset > file.Size || !bytes.Contains(bytes.ToLower(head), []byte("end_header")) {
		return nil, errors.New("the file is binary PLY but has been saved as UTF-16 text, which destroys its data")
	}
	return &binaryBody{file: file, bigEndian: h.encoding == bigEndian, in: file.From(offset), left: file.Size - offset}, nil
}

func (b *binaryBody) remaining() int64 { return b.left + int64(len(b.buffer)-b.next) }

func (b *binaryBody) read(e *element, into *record) error {
	for i := range e.properties {
		p := &e.properties[i]
		if err := b.numbers(into.values[i:i+1], cmp.Or(p.length, p.value)); err != nil {
			return err
		}
		if p.length == none {
			continue
		}
		n, err := listLength(into.values[i], b.remaining())
		if err != nil {
			return err
		}
		if len(into.lists[i]) != n {
			into.lists[i] = slices.Grow(into.lists[i][:0], n)[:n]
		}
		if err := b.numbers(into.lists[i], p.value); err != nil {
			return err
		}
	}
	return nil
}

func (b *binaryBody) numbers(into []float64, kind scalar) error {
	size := kind.size()
	for i := range into {
		if b.next+size > len(b.buffer) {
			if err := b.fill(size); err != nil {
				return err
			}
		}
		number := b.buffer[b.next : b.next+size]
		if b.bigEndian {
			slices.Reverse(number)
		}
		into[i] = kind.decode(number)
		b.next += size
	}
	return nil
}

// fill reads on, until at least need bytes are at hand.
func (b *binaryBody) fill(need int) error {
	const fitsInCache = 128 << 10
	if b.remaining() < int64(need) {
		return source.ErrTruncated
	}
	size := int(min(b.remaining(), fitsInCache))
	kept := copy(b.buffer, b.buffer[b.next:])
	b.buffer, b.next = slices.Grow(b.buffer[:kept], size-kept)[:size], 0
	b.left -= int64(size - kept)
	_, err := io.ReadFull(b.in, b.buffer[kept:])
	return err
}

func (b *binaryBody) locate(err error) error {
	return fmt.Errorf("byte %d: %w", b.file.Size-b.remaining(), err)
}

func (b *binaryBody) finish() error {
	if spare := b.remaining(); spare > int64(len("\r\n")) {
		b.file.Warnf("byte %d: ignored %d bytes after the last record that the header declares", b.file.Size-spare, spare)
	}
	return nil
}

// hasPlainFaces reports whether e's records are a byte and then 32-bit indices,
// as they are in nearly every large file.
func hasPlainFaces(e *element) bool {
	p := e.properties[0]
	return e.name == "face" && len(e.properties) == 1 && p.length.size() == 1 && (p.value == i32 || p.value == u32)
}

// addTriangles takes up to most plain faces straight from b's buffer, several
// times as fast as through a record. It stops at anything but a sound triangle,
// and leaves that to the general path.
func (f *faces) addTriangles(b *binaryBody, most int64) (taken int64) {
	const recordBytes = 1 + 3*4
	data, vertices := b.buffer[b.next:], uint32(min(f.vertices, math.MaxInt32))
	for ; taken < most && len(data) >= recordBytes && data[0] == 3; taken++ {
		i, j, k := binary.LittleEndian.Uint32(data[1:]), binary.LittleEndian.Uint32(data[5:]), binary.LittleEndian.Uint32(data[9:])
		if b.bigEndian {
			i, j, k = bits.ReverseBytes32(i), bits.ReverseBytes32(j), bits.ReverseBytes32(k)
		}
		if max(i, j, k) >= vertices {
			break
		}
		f.corners.AddTriangle(i, j, k)
		data = data[recordBytes:]
	}
	b.next = len(b.buffer) - len(data)
	return taken
}
