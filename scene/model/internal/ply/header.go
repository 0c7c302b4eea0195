package ply

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

type encoding uint8

const (
	ascii encoding = iota + 1
	littleEndian
	bigEndian
)

type header struct {
	encoding encoding
	elements []*element
	textures []string // the images that MeshLab's "comment TextureFile" names
}

type element struct {
	name       string
	line       int
	count      int64
	properties []property
}

type property struct {
	name   string
	value  scalar
	length scalar // of a list; none for a single value
}

// find returns the first of the named properties that e has as a single value, or -1.
func (e *element) find(names ...string) int {
	return slices.IndexFunc(e.properties, func(p property) bool { return p.length == none && slices.Contains(names, p.name) })
}

// findList is find for lists.
func (e *element) findList(names ...string) int {
	return slices.IndexFunc(e.properties, func(p property) bool { return p.length != none && slices.Contains(names, p.name) })
}

// readHeader leaves s on the end_header line.
func readHeader(file *source.File, s *text.Scanner) (*header, error) {
	if !s.Scan() || string(s.Keyword()) != "ply" {
		return nil, cmp.Or(s.Err(), errors.New(`line 1: a PLY file starts with "ply"`))
	}
	h := new(header)
	var unknown int
	var firstUnknown string
	for s.Scan() {
		var err error
		switch keyword := s.Keyword(); string(keyword) {
		case "format":
			err = h.readFormat(s)
		case "element":
			err = h.readElement(s)
		case "property":
			err = h.readProperty(s)
		case "comment":
			if string(s.Keyword()) == "texturefile" && s.More() {
				h.textures = append(h.textures, s.Remainder())
			}
		case "obj_info":
		case "end_header":
			if h.encoding == 0 {
				return nil, s.Locate(errors.New(`the header has no "format" line`))
			}
			if unknown > 0 {
				file.Warnf("skipped %s: the first is %s", source.Count(unknown, "unknown header line"), firstUnknown)
			}
			return h, nil
		default:
			unknown++
			if unknown == 1 {
				firstUnknown = fmt.Sprintf("%s on line %d", source.Quote(keyword), s.Line)
			}
		}
		if err != nil && !s.Unended() {
			return nil, s.Locate(err)
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	return nil, s.Locate(fmt.Errorf(`%w: the header has no "end_header" line`, source.ErrTruncated))
}

func (h *header) readFormat(s *text.Scanner) error {
	switch name := s.Keyword(); string(name) {
	case "ascii":
		h.encoding = ascii
	case "binary_little_endian":
		h.encoding = littleEndian
	case "binary_big_endian":
		h.encoding = bigEndian
	default:
		return fmt.Errorf("format %s is not ascii, binary_little_endian or binary_big_endian", source.Quote(name))
	}
	return nil
}

func (h *header) readElement(s *text.Scanner) error {
	e := &element{name: string(s.Keyword()), line: s.Line}
	word := s.Word()
	var err error
	if e.count, err = strconv.ParseInt(string(word), 10, 64); err != nil || e.count < 0 {
		return fmt.Errorf("%s is not a count for element %s", source.Quote(word), source.Quote(e.name))
	}
	h.elements = append(h.elements, e)
	return nil
}

func (h *header) readProperty(s *text.Scanner) (err error) {
	if len(h.elements) == 0 {
		return errors.New("a property comes before any element")
	}
	var p property
	word := s.Keyword()
	if string(word) == "list" {
		if p.length, err = scalarNamed(s.Keyword()); err != nil {
			return err
		}
		word = s.Keyword()
	}
	if p.value, err = scalarNamed(word); err != nil {
		return err
	}
	p.name = string(s.Keyword())
	e := h.elements[len(h.elements)-1]
	e.properties = append(e.properties, p)
	return nil
}

// checkCounts holds the declared counts against the bytes that follow the header.
func (h *header) checkCounts(available int64) error {
	for _, e := range h.elements {
		var least int64 // bytes in one record
		for _, p := range e.properties {
			switch {
			case h.encoding == ascii:
				least += 2 // a digit and a blank
			case p.length != none:
				least += int64(p.length.size())
			default:
				least += int64(p.value.size())
			}
		}
		if least > 0 && e.count > available/least {
			return fmt.Errorf("line %d: %w: element %s declares %d records, and the bytes left hold at most %d",
				e.line, source.ErrTruncated, source.Quote(e.name), e.count, available/least)
		}
		available -= e.count * least
	}
	return nil
}
