// Package scene describes what is drawn and from where: meshes, materials,
// cameras, projections and the built-in scenes. It is plain Go and needs no GPU.
//
//	s, _ := scene.Builtin("courtyard")
//	camera, err := s.Framing.Fit(s.Bounds(), 16.0/9)
//	view := scene.View{Camera: camera, Width: 1280, Height: 720}
//
// Two spaces hold geometry. Model space is the file's own, in float64: cameras,
// bounds and everything shown to a user are in it. Scene space is model space
// less [Scene.Origin], small enough for float32: vertices are placed in it.
// Both are right-handed.
package scene

import (
	"slices"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

// A Scene is a set of placed meshes. It must not change once it is being drawn.
type Scene struct {
	Name string
	// Instances are drawn in this order.
	Instances []Instance
	// Origin is where scene space's zero lies in model space. It is zero unless
	// the model is so far out that float32 would lose its detail.
	Origin mgl64.Vec3
	// Spin turns the whole scene about Origin: its direction is the axis and its
	// length the speed in radians a second, counter-clockwise seen from its tip.
	Spin mgl64.Vec3
	// Framing is how the scene is best seen, where the user does not say.
	Framing Framing
	// Cameras are the ones that the model's file defines.
	Cameras []NamedFraming
	// Image, if set, is drawn in place of Instances. [DepthImage.Scene] makes such a scene.
	Image *DepthImage
}

// An Instance places a mesh in the scene. Many instances may share one mesh.
type Instance struct {
	Mesh *Mesh
	// Transform is an affine map from the mesh's space to scene space.
	Transform mgl32.Mat4
}

// A NamedFraming is a camera that a file defines.
type NamedFraming struct {
	Name string
	Framing
}

// Pose returns the rotation that Spin has applied to scene space after the given time.
func (s *Scene) Pose(seconds float64) mgl64.Mat4 {
	speed := s.Spin.Len()
	if speed == 0 {
		return mgl64.Ident4()
	}
	return mgl64.HomogRotate3D(speed*seconds, s.Spin.Mul(1/speed))
}

// Counts returns how many triangles and points are drawn, after instancing.
func (s *Scene) Counts() (triangles, points int) {
	for _, instance := range s.Instances {
		if instance.Mesh.Shape == Points {
			points += instance.Mesh.Corners()
		} else {
			triangles += instance.Mesh.Corners() / 3
		}
	}
	return triangles, points
}

// WithAlphaCutoff returns a scene that shares s's geometry, and whose Blend
// materials have the given cutoff. If there are none, it returns s.
func (s *Scene) WithAlphaCutoff(cutoff float32) *Scene {
	result, copies := s, map[*Mesh]*Mesh{}
	for i, instance := range s.Instances {
		mesh := instance.Mesh
		if mesh.Material == nil || !mesh.Material.Blend {
			continue
		}
		if result == s {
			result = new(*s)
			result.Instances = slices.Clone(s.Instances)
		}
		if copies[mesh] == nil {
			copies[mesh] = new(*mesh)
			copies[mesh].Material = new(*mesh.Material)
			copies[mesh].Material.AlphaCutoff = cutoff
		}
		result.Instances[i].Mesh = copies[mesh]
	}
	return result
}

// Bounds returns the smallest box in model space around all that is drawn at
// time zero. It visits every vertex, so keep the result.
func (s *Scene) Bounds() Box {
	if s.Image != nil {
		return s.Image.allBounds()
	}
	bounds := EmptyBox()
	local := map[*Mesh]Box{}
	for _, instance := range s.Instances {
		mesh, transform := instance.Mesh, vectors.WidenMatrix(instance.Transform)
		box, known := local[mesh]
		if !known {
			box = mesh.Bounds(0, mesh.Corners())
			local[mesh] = box
		}
		box = box.Transform(transform)
		switch {
		case keepsAxes(transform):
			bounds = bounds.Union(box)
		case bounds.Union(box) != bounds: // a turned box is too large: measure what is in it
			for i := range mesh.Corners() {
				bounds.include(mesh.placed(i, &transform))
			}
		}
	}
	return bounds.moved(s.Origin)
}

// keepsAxes reports whether m maps an axis-aligned box to another.
func keepsAxes(m mgl64.Mat4) bool {
	for row := range 3 {
		x, y, z := m.At(row, 0) != 0, m.At(row, 1) != 0, m.At(row, 2) != 0
		if x && y || y && z || x && z {
			return false
		}
	}
	return true
}
