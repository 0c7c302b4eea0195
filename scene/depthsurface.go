package scene

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

// mostSurfaceVertices lets a 1920×1080 image keep every pixel. A larger one gives
// every second or third, since its triangles would be smaller than a screen's pixels.
const mostSurfaceVertices = 2_500_000

// Surface returns the image as meshes: triangles between neighbouring pixels, torn
// where depth jumps, and points for the pixels that join no triangle. It is built on first use.
func (d *DepthImage) Surface() *Scene {
	d.surface.once.Do(func() {
		s := d.Scene("")
		s.Image = nil
		grid := d.newGrid()
		triangles := grid.triangles()
		for _, mesh := range []*Mesh{triangles, grid.lonePoints(triangles.Indices)} {
			if mesh.Corners() > 0 {
				s.Instances = append(s.Instances, Instance{mesh, vectors.NarrowMatrix(d.toModel(s.Origin))})
			}
		}
		d.surface.scene = s
	})
	return d.surface.scene
}

// A surfaceGrid has a vertex in view space for each pixel that the surface uses.
// Where nothing was seen the vertex is zero.
type surfaceGrid struct {
	vertices      Mesh
	columns, rows int
	ortho         bool
	// spacing is the distance between neighbours, at z = 1 if there is perspective.
	spacing float32
}

func (d *DepthImage) newGrid() *surfaceGrid {
	width, height := d.View.Width, d.View.Height
	stride := int(math.Ceil(math.Sqrt(float64(width*height) / mostSurfaceVertices)))
	fx, fy := d.View.Focal()
	g := &surfaceGrid{
		columns: (width + stride - 1) / stride, rows: (height + stride - 1) / stride,
		ortho: d.View.Ortho > 0, spacing: float32(float64(stride) / min(fx, fy)),
	}
	g.vertices.Positions = make([]mgl32.Vec3, g.columns*g.rows)
	if d.Color != nil {
		g.vertices.UVs = make([]mgl32.Vec2, g.columns*g.rows)
		// A photograph holds its own shading, to which a sensor's noisy slopes would add only grain.
		g.vertices.Normals = slices.Repeat([]mgl32.Vec3{{0, 0, 1}}, g.columns*g.rows)
		g.vertices.Material = &Material{Color: mgl32.Vec4{1, 1, 1, 1}, Texture: &Texture{Name: "color", Image: d.Color, WrapU: Clamp, WrapV: Clamp}}
	}
	place := d.ViewPoints()
	for i := range g.vertices.Positions {
		x, y := i%g.columns*stride, i/g.columns*stride
		if z := d.Z[y*width+x]; z > 0 {
			g.vertices.Positions[i] = vectors.Narrow(place(x, y, float64(z)))
		}
		if d.Color != nil {
			g.vertices.UVs[i] = mgl32.Vec2{(float32(x) + 0.5) / float32(width), (float32(y) + 0.5) / float32(height)}
		}
	}
	return g
}

// z returns the depth of a vertex, or 0 if there is none.
func (g *surfaceGrid) z(x, y int) float32 {
	if x < 0 || y < 0 || x >= g.columns || y >= g.rows {
		return 0
	}
	return -g.vertices.Positions[y*g.columns+x][2]
}

// joined reports whether a vertex and its neighbour at an offset lie on one surface.
func (g *surfaceGrid) joined(x, y, dx, dy int) bool {
	a, b := g.z(x, y), g.z(x+dx, y+dy)
	if a == 0 || b == 0 {
		return false
	}
	nearer, spacing := min(a, b), g.spacing
	if !g.ortho {
		spacing *= nearer
	}
	// A sensor's noise and steps stay under 3% of z. The bounds suit that to coarse images and to long lenses.
	if mgl32.Abs(a-b) <= mgl32.Clamp(0.03*nearer, 4*spacing, 64*spacing) {
		return true
	}
	// A floor seen at a grazing angle takes larger steps, but each is like the one before.
	return g.inLine(g.z(x-dx, y-dy), a, b) || g.inLine(g.z(x+2*dx, y+2*dy), b, a)
}

// inLine reports whether three depths in a row fit a plane, across which 1/z changes evenly.
func (g *surfaceGrid) inLine(a, b, c float32) bool {
	if a == 0 {
		return false
	}
	if !g.ortho {
		a, b, c = 1/a, 1/b, 1/c
	}
	return mgl32.Abs((c-b)-(b-a)) < 0.1*mgl32.Abs(c-b)
}

// triangles cuts each square of four vertices along the diagonal that keeps the most of it.
func (g *surfaceGrid) triangles() *Mesh {
	mesh := g.vertices
	mesh.Indices = make([]uint32, 0, 6*(g.columns-1)*(g.rows-1))
	add := func(whole bool, a, b, c int) {
		if whole {
			mesh.Indices = append(mesh.Indices, uint32(a), uint32(b), uint32(c))
		}
	}
	for y := range g.rows - 1 {
		for x := range g.columns - 1 {
			top, bottom := g.joined(x, y, 1, 0), g.joined(x, y+1, 1, 0)
			left, right := g.joined(x, y, 0, 1), g.joined(x+1, y, 0, 1)
			topLeft, bottomLeft := y*g.columns+x, (y+1)*g.columns+x
			if top && left || bottom && right {
				add(top && left, topLeft, bottomLeft, topLeft+1)
				add(bottom && right, topLeft+1, bottomLeft, bottomLeft+1)
			} else {
				add(top && right, topLeft, bottomLeft+1, topLeft+1)
				add(bottom && left, topLeft, bottomLeft, bottomLeft+1)
			}
		}
	}
	return &mesh
}

// lonePoints returns the vertices that are in no triangle, such as those of a thin wire.
func (g *surfaceGrid) lonePoints(triangles []uint32) *Mesh {
	used := make([]bool, len(g.vertices.Positions))
	for _, vertex := range triangles {
		used[vertex] = true
	}
	points := &Mesh{Shape: Points, Material: g.vertices.Material}
	for i, position := range g.vertices.Positions {
		if used[i] || position[2] == 0 {
			continue
		}
		points.Positions = append(points.Positions, position)
		if g.vertices.UVs != nil {
			points.UVs, points.Normals = append(points.UVs, g.vertices.UVs[i]), append(points.Normals, g.vertices.Normals[i])
		}
	}
	return points
}
