// Package stl reads ASCII and binary STL files. It ignores their normals, which
// are often zero or wrong, and say no more than the corners do.
package stl

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/geometry"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
	"github.com/depthlookup/depthlookup/scene/model/internal/text"
)

const (
	countOffset = 80
	headerBytes = countOffset + 4
	facetBytes  = 50 // a normal, three corners and two spare bytes
	pointBytes  = 12
)

// IsBinary reports whether a file that starts with head has just the size that a
// binary STL would. That is the only sure sign: its header can start with "solid".
func IsBinary(head []byte, size int64) bool {
	return len(head) >= headerBytes && size == headerBytes+facetBytes*declaredFacets(head)
}

func declaredFacets(head []byte) int64 { return int64(binary.LittleEndian.Uint32(head[countOffset:])) }

// Read reads a file of either kind.
func Read(file *source.File) (*geometry.Model, error) {
	head, err := file.Head(headerBytes + 8*facetBytes)
	switch {
	case err != nil:
		return nil, err
	case !IsBinary(head, file.Size) && (text.IsText(head) || bytes.Contains(head, []byte("outer loop"))):
		// The second test admits a solid whose name is padded with NULs.
		return readASCII(file)
	case len(head) < headerBytes:
		return nil, fmt.Errorf("byte %d: %w in its header", len(head), source.ErrTruncated)
	}
	facets, err := countFacets(file, declaredFacets(head))
	if err != nil {
		return nil, err
	}
	return readBinary(file, facets)
}

// countFacets holds the header's count against the file's size.
func countFacets(file *source.File, declared int64) (int, error) {
	body := file.Size - headerBytes
	switch spare := body - declared*facetBytes; {
	case spare < 0:
		return 0, fmt.Errorf("byte %d: %w: it declares %d triangles and holds %d", file.Size, source.ErrTruncated, declared, body/facetBytes)
	case declared == 0 && spare > 0 && spare%facetBytes == 0:
		// A writer that streams cannot go back to fill in the count.
		declared = body / facetBytes
		file.Warnf("the header declares no triangles: reading the %d that follow it", declared)
	case spare >= facetBytes:
		file.Warnf("byte %d: ignored %d bytes after the last of the %d triangles declared", file.Size-spare, spare, declared)
	}
	return int(declared), limit.Check(declared, limit.Primitives, "triangles")
}

func readBinary(file *source.File, facets int) (*geometry.Model, error) {
	const facetsARead = 2048
	positions := make([]mgl32.Vec3, 3*facets)
	in, buffer := file.From(headerBytes), make([]byte, min(facets, facetsARead)*facetBytes)
	for first := 0; first < facets; first += facetsARead {
		count := min(facetsARead, facets-first)
		if _, err := io.ReadFull(in, buffer[:count*facetBytes]); err != nil {
			return nil, err
		}
		for f := range count {
			facet, corners := (*[facetBytes]byte)(buffer[f*facetBytes:]), (*[3]mgl32.Vec3)(positions[3*(first+f):])
			readPoint(&corners[0], facet[1*pointBytes:])
			readPoint(&corners[1], facet[2*pointBytes:])
			readPoint(&corners[2], facet[3*pointBytes:])
		}
	}
	model := new(geometry.Model)
	model.Add(&scene.Mesh{Positions: positions}, mgl64.Vec3{})
	return model, nil
}

func readPoint(p *mgl32.Vec3, b []byte) {
	p[0] = math.Float32frombits(binary.LittleEndian.Uint32(b))
	p[1] = math.Float32frombits(binary.LittleEndian.Uint32(b[4:]))
	p[2] = math.Float32frombits(binary.LittleEndian.Uint32(b[8:]))
}
