// Package geometry holds what the readers of all formats share: it gathers
// vertices in float64, and turns what a reader found into a scene that is safe to draw.
package geometry

import (
	"errors"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model/internal/limit"
	"github.com/depthlookup/depthlookup/scene/model/internal/source"
)

// A Model is what a reader found. Its indices are in range, but its meshes may
// be empty, share their slices, or hold numbers that are not finite.
type Model struct {
	Parts []Part
	// Cameras have their targets one unit ahead.
	Cameras []scene.NamedFraming
}

// A Part places a mesh in model space.
type Part struct {
	Mesh      *scene.Mesh
	Transform mgl64.Mat4
}

// Add places a mesh whose positions are relative to offset.
func (m *Model) Add(mesh *scene.Mesh, offset mgl64.Vec3) {
	m.Parts = append(m.Parts, Part{mesh, Translation(offset)})
}

// Translation returns the matrix that moves by v.
func Translation(v mgl64.Vec3) mgl64.Mat4 { return mgl64.Translate3D(v.Elem()) }

// Scene drops what cannot be drawn, chooses the origin, and rounds to float32.
// It uses m up.
func (m *Model) Scene(file *source.File) (*scene.Scene, error) {
	bounds, err := m.tidy(file)
	if err != nil {
		return nil, err
	}
	s := &scene.Scene{Instances: make([]scene.Instance, len(m.Parts)), Cameras: m.Cameras}
	core := newCore(m.runsOfCorners())
	m.place(s, originFor(bounds, core))
	triangles, points := s.Counts()
	if err := limit.Check(triangles+points, limit.Primitives, "triangles and points"); err != nil {
		return nil, err
	}
	bulk := m.centerOnBulk(s, bounds, core, file)
	toScene := Translation(s.Origin.Mul(-1))
	offsets := map[*scene.Mesh]mgl64.Vec3{}
	for i, part := range m.Parts {
		transform := toScene.Mul4(part.Transform)
		offset, known := offsets[part.Mesh]
		if !known {
			offset = recenter(part.Mesh, transform, bulk.Radius())
			offsets[part.Mesh] = offset
		}
		transform = transform.Mul4(Translation(offset))
		if !fitsFloat32(transform[:]) {
			return nil, errors.New("the model's transforms are beyond what float32 holds")
		}
		s.Instances[i] = scene.Instance{Mesh: part.Mesh, Transform: vectors.NarrowMatrix(transform)}
	}
	for i := range s.Cameras {
		aimInto(&s.Cameras[i].Framing, bulk)
	}
	return s, nil
}

// place gives s an origin, and instances that are good enough to measure it by.
func (m *Model) place(s *scene.Scene, origin mgl64.Vec3) {
	s.Origin = origin
	toScene := Translation(origin.Mul(-1))
	for i, part := range m.Parts {
		s.Instances[i] = scene.Instance{Mesh: part.Mesh, Transform: vectors.NarrowMatrix(toScene.Mul4(part.Transform))}
	}
}

// centerOnBulk returns the box around all of s but a few far strays. If there
// are some, it says so, and chooses the origin again without them.
func (m *Model) centerOnBulk(s *scene.Scene, bounds scene.Box, core *core, file *source.File) scene.Box {
	bulk, strays := s.Bulk(bounds)
	if strays == 0 {
		return bounds
	}
	if origin := originFor(bulk, core); origin != s.Origin {
		// The transforms were rounded far from the bulk, which may have blurred it.
		m.place(s, origin)
		if sharper, count := s.Bulk(bounds); count > 0 {
			bulk, strays = sharper, count
			s.Origin = originFor(bulk, core)
		}
	}
	triangles, points := s.Counts()
	noun := "triangles and points"
	if points == 0 {
		noun = "triangles"
	} else if triangles == 0 {
		noun = "points"
	}
	verb := "lie"
	if strays == 1 {
		verb = "lies"
	}
	file.Warnf("%d of %d %s (%.2g%%) %s far outside the rest: the default camera frames the bulk, which is %.4g across, not the whole, which is %.4g",
		strays, triangles+points, noun, 100*float64(strays)/float64(triangles+points), verb, 2*bulk.Radius(), 2*bounds.Radius())
	return bulk
}

// tidy leaves only parts that can be drawn, and returns a box around them.
func (m *Model) tidy(file *source.File) (scene.Box, error) {
	bounds := scene.EmptyBox()
	tidied := map[*scene.Mesh]tidyMesh{}
	dropped := map[scene.Shape]int{}
	opaque := opaqueImages{}
	kept := m.Parts[:0]
	for _, part := range m.Parts {
		mesh, known := tidied[part.Mesh]
		if !known {
			if err := file.Job.Context.Err(); err != nil {
				return bounds, err
			}
			mesh = tidy(part.Mesh)
			opaque.dropIdleBlend(part.Mesh)
			tidied[part.Mesh] = mesh
		}
		dropped[mesh.Shape] += mesh.dropped
		if mesh.bounds.Empty() {
			continue
		}
		box := mesh.bounds.Transform(part.Transform)
		if !fitsFloat32(part.Transform[:]) || !fitsFloat32(box.Min[:]) || !fitsFloat32(box.Max[:]) {
			dropped[mesh.Shape] += mesh.Corners() / cornersEach(mesh.Shape)
			continue
		}
		bounds = bounds.Union(box)
		kept = append(kept, part)
	}
	m.Parts = kept

	if n := dropped[scene.Triangles]; n > 0 {
		file.Warnf("dropped %s with a non-finite corner", source.Count(n, "triangle"))
	}
	if n := dropped[scene.Points]; n > 0 {
		file.Warnf("dropped %s with a non-finite position", source.Count(n, "point"))
	}
	if len(kept) == 0 {
		return bounds, errors.New("no geometry: the file holds no triangles or points that can be drawn")
	}
	return bounds, nil
}

// aimInto slides a camera's target along its axis to the depth of the model's
// middle, so that orbiting from that camera circles the model.
func aimInto(f *scene.Framing, bounds scene.Box) {
	eye := f.Eye.Value
	ahead := f.Target.Value.Sub(eye)
	f.Target.Value = eye.Add(ahead.Mul(max(bounds.Center().Sub(eye).Dot(ahead), bounds.Radius()/4)))
}

// fitsFloat32 reports whether all values stay finite in float32. NaN does not.
func fitsFloat32(values []float64) bool {
	for _, v := range values {
		if !(math.Abs(v) <= math.MaxFloat32) {
			return false
		}
	}
	return true
}
