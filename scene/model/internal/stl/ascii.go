package stl

import (
	"bytes"
	"fmt"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/polygon"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

// An asciiReader goes by words, since writers break lines in many ways.
type asciiReader struct {
	*text.Scanner
	corners geometry.Pile[mgl64.Vec3]
	fans    polygon.Fans
	loop    []mgl64.Vec3 // the vertices of the facet being read

	inSolid, inFacet bool
	normalWords      int // how many words may still belong to the facet's normal
}

func readASCII(file *source.File) (*geometry.Model, error) {
	r := asciiReader{Scanner: text.NewScanner(file)}
	for r.Scan() {
		for r.More() {
			if err := r.statement(); err != nil {
				return nil, r.Locate(err)
			}
		}
	}
	switch {
	case r.Err() != nil:
		return nil, r.Err()
	case r.inFacet || len(r.loop) > 0:
		return nil, r.Locate(fmt.Errorf("%w within a facet", source.ErrTruncated))
	case r.inSolid && r.corners.Len() == 0:
		return nil, r.Locate(fmt.Errorf("%w before its first facet", source.ErrTruncated))
	case r.inSolid:
		file.Warnf(`line %d: the file ends with no "endsolid", so it may have been cut short: reading the %s before that`,
			r.Line, source.Count(r.corners.Len()/3, "triangle"))
	}

	positions, offset := geometry.Localize(nil, r.corners.Blocks()...)
	mesh := &scene.Mesh{Positions: positions}
	if !r.fans.Empty() {
		mesh.Indices = make([]uint32, len(positions))
		for i := range mesh.Indices {
			mesh.Indices[i] = uint32(i)
		}
	}
	model := new(geometry.Model)
	model.Add(mesh, offset)
	return model, r.fans.Mend(file.Job.Context, positions, mesh.Indices)
}

func (r *asciiReader) statement() error {
	word := r.Keyword()
	normalWords := r.normalWords
	r.normalWords = 0
	switch string(word) {
	case "vertex":
		r.loop = append(r.loop, mgl64.Vec3{})
		return r.Floats(r.loop[len(r.loop)-1][:])
	case "facet":
		r.inFacet = true
		return r.endLoop()
	case "normal":
		r.normalWords = 3
	case "outer", "loop", "outerloop":
	case "endloop":
		return r.endLoop()
	case "endfacet":
		r.inFacet = false
		return r.endLoop()
	case "end": // "end loop", "end facet" or "end solid"
		return r.end(string(r.Keyword()))
	case "color":
		r.Rest = nil
	default:
		switch {
		case bytes.HasPrefix(word, []byte("solid")):
			r.inSolid = true
			r.skipName()
		case bytes.HasPrefix(word, []byte("endsolid")):
			return r.end("solid")
		case normalWords > 0:
			r.normalWords = normalWords - 1
		case word[0] == '#':
			r.Rest = nil
		case r.Unended() && !r.More():
			return source.ErrTruncated
		default:
			return fmt.Errorf("%s is not an STL keyword", source.Quote(word))
		}
	}
	return nil
}

func (r *asciiReader) end(what string) error {
	r.inFacet = r.inFacet && what == "loop"
	if what != "loop" && what != "facet" {
		r.inSolid = false
		r.skipName()
	}
	return r.endLoop()
}

// skipName passes the rest of the line, unless the facets follow on the same one.
func (r *asciiReader) skipName() {
	for r.More() {
		rest := r.Rest
		if string(r.Keyword()) != "facet" {
			continue
		}
		if string(r.Keyword()) == "normal" && r.More() {
			r.Rest = rest
			return
		}
	}
}

func (r *asciiReader) endLoop() error {
	loop := r.loop
	r.loop = r.loop[:0]
	switch len(loop) {
	case 0:
		return nil
	case 1, 2:
		return fmt.Errorf("a facet has only %d of its 3 vertices", len(loop))
	}
	if err := r.fans.Note(r.corners.Len(), len(loop)); err != nil {
		return err
	}
	polygon.AddFan(&r.corners, loop)
	return nil
}
