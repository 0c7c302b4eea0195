package scene

import "github.com/go-gl/mathgl/mgl32"

// A site is a frame of reference in which meshes are added to a scene. Each
// method that returns a site works within the frame so far.
type site struct {
	scene *Scene
	frame mgl32.Mat4
}

func newSite(s *Scene) site { return site{s, mgl32.Ident4()} }

func (s site) within(m mgl32.Mat4) site { return site{s.scene, s.frame.Mul4(m)} }

func (s site) at(x, y, z float32) site { return s.within(mgl32.Translate3D(x, y, z)) }

func (s site) scaled(factor float32) site { return s.stretched(factor, factor, factor) }

func (s site) stretched(x, y, z float32) site { return s.within(mgl32.Scale3D(x, y, z)) }

// turned rotates about the y axis, and tipped about the x axis.
func (s site) turned(degrees float32) site {
	return s.within(mgl32.HomogRotate3DY(mgl32.DegToRad(degrees)))
}

func (s site) tipped(degrees float32) site {
	return s.within(mgl32.HomogRotate3DX(mgl32.DegToRad(degrees)))
}

func (s site) put(mesh *Mesh) {
	s.scene.Instances = append(s.scene.Instances, Instance{mesh, s.frame})
}

// fill stretches a [block] over the given ranges of x, y and z.
func (s site) fill(block *Mesh, x0, x1, y0, y1, z0, z1 float32) {
	s.at(x0, y0, z0).stretched(x1-x0, y1-y0, z1-z0).put(block)
}
