// Package terrain generates model files of any size for benchmarks.
package terrain

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
)

// A Terrain is a square grid of rolling hills, whose last row may be cut short.
type Terrain struct {
	triangles int
	side      int // cells in a row
}

// New returns a terrain of exactly so many triangles.
func New(triangles int) Terrain {
	return Terrain{triangles, int(math.Ceil(math.Sqrt(float64(triangles) / 2)))}
}

// Formats holds a writer for each extension.
var Formats = map[string]func(Terrain, io.Writer) error{
	".obj": Terrain.writeOBJ,
	".ply": Terrain.writePLY,
	".stl": Terrain.writeSTL,
}

func (t Terrain) vertices() int {
	rows := (t.triangles + 2*t.side - 1) / (2 * t.side)
	return (rows + 1) * (t.side + 1)
}

func (t Terrain) vertex(i int) [3]float64 {
	x, z := float64(i%(t.side+1))/float64(t.side)*20-10, float64(i/(t.side+1))/float64(t.side)*20-10
	return [3]float64{x, math.Sin(x) * math.Cos(z), z}
}

func (t Terrain) triangle(i int) [3]int {
	cell := i / 2
	near := cell/t.side*(t.side+1) + cell%t.side
	far := near + t.side + 1
	if i%2 == 0 {
		return [3]int{near, far, far + 1}
	}
	return [3]int{near, far + 1, near + 1}
}

func (t Terrain) writeOBJ(w io.Writer) error {
	out := newOutput(w)
	for i := range t.vertices() {
		line := append(out.AvailableBuffer(), 'v')
		for _, v := range t.vertex(i) {
			line = strconv.AppendFloat(append(line, ' '), v, 'f', 6, 64)
		}
		out.put(append(line, '\n'))
	}
	for i := range t.triangles {
		line := append(out.AvailableBuffer(), 'f')
		for _, index := range t.triangle(i) {
			line = strconv.AppendInt(append(line, ' '), int64(index)+1, 10)
		}
		out.put(append(line, '\n'))
	}
	return out.Flush()
}

func (t Terrain) writePLY(w io.Writer) error {
	out := newOutput(w)
	out.put(fmt.Appendf(nil, "ply\nformat binary_little_endian 1.0\n"+
		"element vertex %d\nproperty float x\nproperty float y\nproperty float z\n"+
		"element face %d\nproperty list uchar int vertex_indices\nend_header\n", t.vertices(), t.triangles))
	for i := range t.vertices() {
		out.put(appendPoint(out.AvailableBuffer(), t.vertex(i)))
	}
	for i := range t.triangles {
		face := append(out.AvailableBuffer(), 3)
		for _, index := range t.triangle(i) {
			face = binary.LittleEndian.AppendUint32(face, uint32(index))
		}
		out.put(face)
	}
	return out.Flush()
}

func (t Terrain) writeSTL(w io.Writer) error {
	out := newOutput(w)
	out.put(binary.LittleEndian.AppendUint32(make([]byte, 80), uint32(t.triangles)))
	for i := range t.triangles {
		facet := appendPoint(out.AvailableBuffer(), [3]float64{0, 1, 0})
		for _, index := range t.triangle(i) {
			facet = appendPoint(facet, t.vertex(index))
		}
		out.put(append(facet, 0, 0))
	}
	return out.Flush()
}

func appendPoint(b []byte, p [3]float64) []byte {
	for _, v := range p {
		b = binary.LittleEndian.AppendUint32(b, math.Float32bits(float32(v)))
	}
	return b
}

type output struct{ *bufio.Writer }

func newOutput(w io.Writer) output { return output{bufio.NewWriterSize(w, 1<<16)} }

// put leaves any error for Flush to report.
func (o output) put(b []byte) { _, _ = o.Write(b) }
