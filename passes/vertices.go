package passes

import (
	"encoding/binary"
	"image/color"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

// Positions have a stream of their own, so that a depth pass reads 12 bytes a vertex.
const (
	positionStream = iota
	transformStream
	attributeStream

	transformSize = 48
	attributeSize = 16
)

type vertexAttributes struct {
	normal [4]int8
	color  color.NRGBA
	uv     mgl32.Vec2
}

var (
	depthInputs = gpu.VertexLayout{
		positionStream: {Stride: 12, Attributes: []gpu.Attribute{{Location: 0, Format: gpu.RGB32F}}},
		transformStream: {Stride: transformSize, PerInstance: true, Attributes: []gpu.Attribute{
			{Location: 1, Offset: 0, Format: gpu.RGBA32F},
			{Location: 2, Offset: 16, Format: gpu.RGBA32F},
			{Location: 3, Offset: 32, Format: gpu.RGBA32F},
		}},
	}
	shadedInputs = withAttributes(attributeSize)
	bareInputs   = withAttributes(0) // every vertex reads the same defaults
)

func withAttributes(stride int) gpu.VertexLayout {
	return append(slices.Clone(depthInputs), gpu.VertexStream{Stride: stride, Attributes: []gpu.Attribute{
		{Location: 4, Offset: 0, Format: gpu.RGBA8Signed},
		{Location: 5, Offset: 4, Format: gpu.RGBA8},
		{Location: 6, Offset: 8, Format: gpu.RG32F},
	}})
}

func packAttributes(mesh *scene.Mesh) func(out []byte, i int) {
	return func(out []byte, i int) {
		v := vertexAttributes{color: color.NRGBA{255, 255, 255, 255}}
		if mesh.Normals != nil {
			// The shader normalises, so stretching the longest component to 127 wastes no bits.
			n := vectors.Widen(mesh.Normals[i])
			if longest := max(math.Abs(n[0]), math.Abs(n[1]), math.Abs(n[2])); longest > 0 && !math.IsInf(longest, 0) {
				for axis := range n {
					v.normal[axis] = int8(math.Round(127 * n[axis] / longest))
				}
			}
		}
		if mesh.Colors != nil {
			v.color = mesh.Colors[i]
		}
		if mesh.UVs != nil {
			v.uv = mesh.UVs[i]
		}
		copy(out, gpu.Bytes(&v))
	}
}

func packShortIndices(indices []uint32) func(out []byte, i int) {
	return func(out []byte, i int) { binary.NativeEndian.PutUint16(out, uint16(indices[i])) }
}

// A stream is one buffer made of many meshes' parts, which are packed straight
// into staging memory.
type stream struct {
	parts  []streamPart
	size   int
	buffer *gpu.Buffer
}

type streamPart struct {
	start, end int
	write      func(out []byte, offset int)
}

// partAlignment is a multiple of every element's size, and divides the pieces
// of an upload, so no element straddles two.
const partAlignment = 48

func (s *stream) addPart(size int, write func(out []byte, offset int)) (start int) {
	start = (s.size + partAlignment - 1) / partAlignment * partAlignment
	if size > 0 {
		s.size = start + size
		s.parts = append(s.parts, streamPart{start, s.size, write})
	}
	return start
}

func (s *stream) addBytes(data []byte) (start int) { return s.addPart(len(data), gpu.From(data)) }

func (s *stream) add(count, size int, pack func(out []byte, i int)) (start int) {
	return s.addPart(count*size, func(out []byte, offset int) {
		for at := 0; at < len(out); at += size {
			pack(out[at:], (offset+at)/size)
		}
	})
}

// uploadStreams gives a buffer to each stream that still needs one.
func uploadStreams(device *gpu.Device, streams ...*stream) (err error) {
	for _, s := range streams {
		if s.parts == nil {
			continue
		}
		if s.buffer, err = device.NewBuffer(gpu.BufferDesc{Size: s.size, Usage: gpu.Vertices | gpu.Indices, Fill: s.fill}); err != nil {
			return err
		}
		s.parts = nil
	}
	return nil
}

func (s *stream) fill(piece []byte, offset int) {
	for _, part := range s.parts {
		if from, to := max(part.start, offset), min(part.end, offset+len(piece)); from < to {
			part.write(piece[from-offset:to-offset], from-part.start)
		}
	}
}
