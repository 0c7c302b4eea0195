package ply

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

// A record holds the values of one vertex, face or other element, by property.
type record struct {
	values []float64
	lists  [][]float64
}

// A body is what follows the header, in one of the encodings.
type body interface {
	read(e *element, into *record) error
	// locate puts the current line or byte before err.
	locate(err error) error
	// finish warns of whatever follows the last record.
	finish() error
}

// listLength checks a list's length against the most that the file could hold.
func listLength(length float64, most int64) (int, error) {
	n := int64(length)
	switch {
	case n < 0 || float64(n) != length:
		return 0, fmt.Errorf("%g is not a length for a list", length)
	case n > min(most, math.MaxInt32):
		return 0, fmt.Errorf("%w: a list declares %d values", source.ErrTruncated, n)
	}
	return int(n), nil
}

// An asciiBody starts each record on a new line. So a line with a value too few
// or too many cannot silently shift all that follow.
type asciiBody struct {
	*text.Scanner
	file   *source.File
	warned bool
}

func (b *asciiBody) read(e *element, into *record) (err error) {
	if !b.Scan() {
		return cmp.Or(b.Err(), source.ErrTruncated)
	}
	firstLine := b.Line
	for i, p := range e.properties {
		if into.values[i], err = b.number(); err != nil {
			return err
		}
		if p.length != none {
			if into.lists[i], err = b.list(into.lists[i][:0], into.values[i]); err != nil {
				return err
			}
		}
	}
	switch {
	case !b.More():
	case b.Line != firstLine:
		return fmt.Errorf("line %d has fewer values than the header declares", firstLine)
	case !b.warned:
		b.warned = true
		b.file.Warnf("line %d: values beyond those that the header declares are ignored", b.Line)
	}
	return nil
}

func (b *asciiBody) number() (float64, error) {
	if !b.More() && !b.Scan() {
		return 0, cmp.Or(b.Err(), source.ErrTruncated)
	}
	return b.Float()
}

func (b *asciiBody) list(values []float64, length float64) ([]float64, error) {
	n, err := listLength(length, b.file.Size)
	for ; n > 0 && err == nil; n-- {
		var v float64
		v, err = b.number()
		values = append(values, v)
	}
	return values, err
}

func (b *asciiBody) locate(err error) error { return b.Locate(err) }

func (b *asciiBody) finish() error {
	if b.Scan() {
		b.file.Warnf("line %d: ignored what follows the last record that the header declares", b.Line)
	}
	return b.Err()
}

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
