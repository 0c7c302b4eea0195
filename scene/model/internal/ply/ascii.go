package ply

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

// An asciiBody starts each record on a new line. So a line with a value too few
// or too many cannot silently shift all that follow.
type asciiBody struct {
	*text.Scanner
	file   *source.File
	warned bool
}

func (b *asciiBody) read(e *element, into *record) (err error) {
	if !b.nextLine() {
		return cmp.Or(b.Err(), source.ErrTruncated)
	}
	firstLine := b.Line
	for i, p := range e.properties {
		if p.length != none && e.name == "vertex" && !b.hasValue() {
			continue // a writer that omits "element face" gives the vertices a list that they lack
		}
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
	case !b.hasValue():
	case b.Line != firstLine:
		return fmt.Errorf("line %d has fewer values than the header declares", firstLine)
	case !b.warned:
		b.warned = true
		b.file.Warnf("line %d: values beyond those that the header declares are ignored", b.Line)
	}
	return nil
}

// nextLine moves to the next line that holds values.
func (b *asciiBody) nextLine() bool {
	for b.Scan() {
		if b.hasValue() {
			return true
		}
	}
	return false
}

// hasValue reports whether the line goes on with anything but a comment. The
// format allows comments only in its header, but people and scripts add them anywhere.
func (b *asciiBody) hasValue() bool {
	if !b.More() {
		return false
	}
	if b.Rest[0] <= '9' { // nearly always a number
		return b.Rest[0] != '#'
	}
	rest := b.Rest
	word := b.Word()
	b.Rest = rest
	return !bytes.EqualFold(word, []byte("comment")) && !bytes.EqualFold(word, []byte("obj_info"))
}

func (b *asciiBody) number() (float64, error) {
	if !b.hasValue() && !b.nextLine() {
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
	if b.nextLine() {
		b.file.Warnf("line %d: ignored what follows the last record that the header declares", b.Line)
	}
	return b.Err()
}
