// Package passes holds the passes of depthlookup's frame, one to a file. Each is
// a function from texture handles to a handle, which says what it reads and
// writes and leaves synchronisation to the graph.
//
//	passes.Opaque(g, "opaque", meshes, passes.OpaqueTargets{Color: color, Depth: depth}, &settings)
//	normals := passes.Normals(g, depth)
//
// Passes keep the pointers that they are given and read them each frame, so
// numbers and vectors can change freely. After changing a toggle, a choice or an
// integer, declare the graph again. Package render does all this for you.
package passes

import (
	"cmp"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

// A Shot is what one frame looks at, and how.
type Shot struct {
	scene.View
	Scene *scene.Scene
	// Bounds is the scene's box in model space.
	Bounds scene.Box
	// Bulk is Bounds without a few far strays. It may be left zero.
	Bulk scene.Box
	// Extent lets shadows and AO tell the scene's subject from its ground and its far parts.
	// If it is nil, they go by Bounds and Bulk alone.
	Extent *scene.Extent
	// Time is in seconds.
	Time float64
	// ToLight is the unit vector towards the sun. A spot light shines the opposite way.
	ToLight mgl64.Vec3
	// PointSize is the side of a point, in pixels.
	PointSize float64
	Light     Light
}

// Subject returns the box by which defaults are scaled, such as the AO radius:
// that of Extent if it is set, or else Bulk, or else Bounds.
func (s *Shot) Subject() scene.Box {
	if s.Extent != nil {
		return s.Extent.Subject()
	}
	return s.bulk()
}

func (s *Shot) bulk() scene.Box { return cmp.Or(s.Bulk, s.Bounds) }

// Depth is a depth texture, with the shot that gives its values meaning.
type Depth struct {
	Texture graph.Texture
	Shot    *Shot
}

// Sample binds what <depth.glsl> declares, at bindings 0 and 1. Put it first among a pass's uses.
func (d Depth) Sample() graph.Use { return graph.Uses(d.Shot.Uniform(), graph.Sample(d.Texture)) }

// Uniform binds what <camera.glsl> declares, at binding 0. Put it first among a pass's uses.
func (s *Shot) Uniform() graph.Use {
	var camera stillValue[cameraBlock]
	return graph.UniformFrom(func() cameraBlock {
		block := camera.of(s, (*Shot).cameraBlock)
		block.Time = float32(s.Time)
		return *block
	})
}

// ToClip returns the map from scene space to clip space.
func (s *Shot) ToClip() mgl64.Mat4 { return s.Projection().Mul4(s.ViewMatrix(s.Scene.Origin)) }

// A stillValue caches a value that is computed from a shot, until more than the shot's time changes.
type stillValue[T any] struct {
	shot  Shot
	value T
}

func (v *stillValue[T]) of(s *Shot, compute func(*Shot) T) *T {
	v.shot.Time = s.Time
	if v.shot != *s {
		v.shot, v.value = *s, compute(s)
	}
	return &v.value
}

// farthest stands in for an infinite far plane. Its square still fits a float32.
const farthest = 1e18

type cameraBlock struct {
	ViewToWorld, WorldToView mgl32.Mat4
	StoredToZ, PixelToView   mgl32.Vec4
	Position                 mgl32.Vec3
	Near                     float32
	ToLight                  mgl32.Vec3
	Far                      float32
	Resolution               mgl32.Vec2
	StoredOrigin, Background float32
	Perspective, SceneRadius float32
	Time                     float32
	_                        float32
	Light                    mgl32.Vec4
}

func (s *Shot) cameraBlock() cameraBlock {
	far := min(s.Far, farthest)
	fx, fy := s.Focal()
	cx, cy := s.Principal()
	block := cameraBlock{
		ViewToWorld: vectors.NarrowMatrix(viewToWorld(s, s.Scene.Origin)),
		WorldToView: vectors.NarrowMatrix(s.ViewMatrix(s.Scene.Origin)),
		PixelToView: vec4(1/fx, -1/fy, -cx/fx, cy/fy),
		Position:    vectors.Narrow(s.Eye.Sub(s.Scene.Origin)),
		Near:        float32(s.Near),
		ToLight:     vectors.Narrow(s.ToLight),
		Far:         float32(far),
		Resolution:  mgl32.Vec2{float32(s.Width), float32(s.Height)},
		Background:  float32(s.Background()),
		SceneRadius: float32(s.bulk().Radius()),
	}
	if s.Light.Type != Sun {
		block.Light = vectors.Narrow(mgl64.TransformCoordinate(s.lightWithin(farthestShadedLight, s.Bounds), s.ViewMatrix(mgl64.Vec3{}))).Vec4(s.Light.cone())
	}
	// Measuring from the right end of the range adds terms of one sign, so nothing cancels.
	outward := math.Copysign(1, s.Background()-0.5)
	if s.Ortho > 0 {
		block.StoredOrigin, block.StoredToZ = 1-block.Background, vec4(outward*(far-s.Near), s.Near, 0, 1)
	} else {
		block.StoredOrigin, block.StoredToZ = block.Background, vec4(0, 1, -outward*(1/s.Near-1/far), 1/far)
		block.Perspective = 1
	}
	return block
}
