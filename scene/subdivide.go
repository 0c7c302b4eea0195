package scene

import (
	"image/color"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

const (
	// longestEdge is in radii of the subject. Float32 holds a point of such an edge to 1e-5 of one.
	longestEdge = 64
	// mostCuts bounds the work on a damaged scan, which may have a long sliver for each pixel.
	mostCuts = 1 << 14
)

// Subdivided returns the same surfaces, with each huge triangle cut into pieces that get smaller
// towards the subject. A device clips a triangle in float32, and so misplaces all of it by the
// rounding of its farthest corner: enough for a wide ground to shadow itself.
// If there is nothing to cut, it returns the scene itself.
func (e *Extent) Subdivided() *Scene {
	s := e.scene
	shortest, longest := s.edgeLengths()
	if len(longest) == 0 || !s.mayHaveSubjectUnder(slices.Max(longest)/longestEdge, shortest) {
		return s
	}
	subject := e.Subject()
	c := cutter{center: subject.Center().Sub(s.Origin), longest: longestEdge * subject.Radius(), cutsLeft: mostCuts}
	result := *s
	result.Instances = slices.Clone(s.Instances)
	for i, instance := range s.Instances {
		if longest[i] > c.longest {
			result.Instances[i].Mesh = c.cutMesh(instance)
		}
	}
	if c.cutsLeft == mostCuts {
		return s
	}
	return &result
}

// mayHaveSubjectUnder rules out, much more quickly than the subject is found, that its radius is under a length.
// Most scenes have no triangle so small, or have such triangles spread widely.
func (s *Scene) mayHaveSubjectUnder(length, shortest float64) bool {
	if length <= shortest {
		return false
	}
	small := s.sampleCorners(length)
	if len(small) <= handful*handful {
		return true
	}
	_, core := vectors.Core(small, len(small)/3)
	return core[1].Sub(core[0]).Len() < 2*length
}

// edgeLengths returns about the least size of any triangle, and the greatest in each instance.
func (s *Scene) edgeLengths() (shortest float64, longest []float64) {
	shortest, spans := math.Inf(1), map[*Mesh][2]float64{}
	for _, instance := range s.Instances {
		span, known := spans[instance.Mesh]
		if !known {
			span = instance.Mesh.edgeLengths()
			spans[instance.Mesh] = span
		}
		x, y, z := mgl32.Extract3DScale(instance.Transform)
		scale := float64(max(x, y, z))
		shortest, longest = min(shortest, scale*span[0]), append(longest, scale*span[1])
	}
	return shortest, longest
}

// edgeLengths returns the least and the greatest size of a triangle, to within a factor of a few.
func (m *Mesh) edgeLengths() [2]float64 {
	shortest, longest := float32(math.MaxFloat32), float32(0)
	for first := 0; m.Shape != Points && first+2 < m.Corners(); first += 3 {
		a, b, c := &m.Positions[m.Index(first)], &m.Positions[m.Index(first+1)], &m.Positions[m.Index(first+2)]
		var squared float32
		for axis, v := range a {
			squared += (b[axis]-v)*(b[axis]-v) + (c[axis]-v)*(c[axis]-v)
		}
		// Branches beat min and max here: they are almost never taken.
		if squared < shortest {
			shortest = squared
		}
		if squared > longest {
			longest = squared
		}
	}
	return [2]float64{math.Sqrt(float64(shortest)), math.Sqrt(float64(longest))}
}

// A cutter halves long edges. Each edge is judged alone, so two triangles that share one leave no crack.
type cutter struct {
	center   mgl64.Vec3 // in scene space
	longest  float64
	cutsLeft int

	mesh    *Mesh
	toScene mgl64.Mat4
}

// A cutVertex keeps its position in float64, or each cut would inherit the rounding of the larger one before it.
type cutVertex struct {
	index    uint32
	position mgl64.Vec3 // in the mesh's space
}

// cutMesh returns a copy of an instance's mesh, with each cut triangle's pieces in its place.
func (c *cutter) cutMesh(instance Instance) *Mesh {
	source := instance.Mesh
	c.toScene = vectors.WidenMatrix(instance.Transform)
	c.mesh = &Mesh{
		Positions: slices.Clip(source.Positions), Normals: slices.Clip(source.Normals),
		UVs: slices.Clip(source.UVs), Colors: slices.Clip(source.Colors), Material: source.Material,
	}
	for first := 0; first+2 < source.Corners(); first += 3 {
		var corners [3]cutVertex
		for i := range corners {
			index := source.Index(first + i)
			corners[i] = cutVertex{index, vectors.Widen(source.Positions[index])}
		}
		c.cut(corners)
	}
	return c.mesh
}

func (c *cutter) cut(corners [3]cutVertex) {
	edge, longest := -1, c.longest
	for i, from := range corners {
		a, b := mgl64.TransformCoordinate(from.position, c.toScene), mgl64.TransformCoordinate(corners[(i+1)%3].position, c.toScene)
		if length := b.Sub(a).Len(); length > longest && length > a.Add(b).Mul(0.5).Sub(c.center).Len() {
			edge, longest = i, length
		}
	}
	if edge < 0 || c.cutsLeft == 0 {
		c.mesh.Indices = append(c.mesh.Indices, corners[0].index, corners[1].index, corners[2].index)
		return
	}
	c.cutsLeft--
	a, b, opposite := corners[edge], corners[(edge+1)%3], corners[(edge+2)%3]
	middle := c.addMiddle(a, b)
	c.cut([3]cutVertex{a, middle, opposite})
	c.cut([3]cutVertex{middle, b, opposite})
}

func (c *cutter) addMiddle(a, b cutVertex) cutVertex {
	m := c.mesh
	middle := cutVertex{uint32(len(m.Positions)), a.position.Add(b.position).Mul(0.5)}
	m.Positions = append(m.Positions, vectors.Narrow(middle.position))
	if m.Normals != nil {
		m.Normals = append(m.Normals, m.Normals[a.index].Add(m.Normals[b.index]).Mul(0.5))
	}
	if m.UVs != nil {
		m.UVs = append(m.UVs, m.UVs[a.index].Add(m.UVs[b.index]).Mul(0.5))
	}
	if m.Colors != nil {
		m.Colors = append(m.Colors, meanColor(m.Colors[a.index], m.Colors[b.index]))
	}
	return middle
}

// meanColor mixes in linear light, as the device does. A power of 2.2 is close enough to sRGB's curve.
func meanColor(a, b color.NRGBA) color.NRGBA {
	mean := func(x, y uint8, gamma float64) uint8 {
		return uint8(math.Round(math.Pow((math.Pow(float64(x), gamma)+math.Pow(float64(y), gamma))/2, 1/gamma)))
	}
	return color.NRGBA{mean(a.R, b.R, 2.2), mean(a.G, b.G, 2.2), mean(a.B, b.B, 2.2), mean(a.A, b.A, 1)}
}
