package passes

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	// nearShadow is how far from a part, in its radii, its shadow is worth the finest texels and depths.
	nearShadow = 8
	// mainWeight keeps the focus on the scene's main group, though a mountain behind it may look larger.
	mainWeight = 8
	// widestPlinth is the radius, in those of the focus, up to which a flat ground costs few texels.
	widestPlinth = 4
)

// A caster is a part of the scene whose shadow may be in view. The shadow map is fitted to the
// casters and not to the scene, so a wide ground or a far stray takes none of its texels.
type caster struct {
	scene.Part
	// shadow holds the part and all of its shadow, and near only the start of the shadow.
	shadow, near scene.Box
	// pixels is about how wide the shadow can be in the picture.
	pixels float64
}

// appendCasters appends one caster or more. The first is the focus: the main group, unless another looks much larger.
func appendCasters(casters []caster, camera *Shot) []caster {
	parts := camera.separateParts()
	if parts == nil {
		bounds := sweptBounds(camera)
		return append(casters, caster{Part: scene.Part{Box: bounds}, shadow: bounds, near: bounds})
	}
	view := frustumOfView(camera.View)
	for i, part := range parts {
		if c := newCaster(camera, part); c.pixels >= 1 && view.overlap(&c.shadow) != outside {
			if i == 0 {
				c.pixels *= mainWeight
			}
			casters = append(casters, c)
			if last := len(casters) - 1; !c.Ground && c.pixels > casters[0].pixels {
				casters[0], casters[last] = c, casters[0]
			}
		}
	}
	if len(casters) == 0 || casters[0].Ground { // no group is in view, but the map must be of something
		casters = slices.Insert(casters, 0, newCaster(camera, parts[0]))
	}
	for i := len(casters) - 1; i > 0; i-- {
		if casters[i].liesUnder(casters, camera) {
			casters = slices.Delete(casters, i, i+1)
		}
	}
	return casters
}

func newCaster(camera *Shot, part scene.Part) caster {
	part.Box = padded(part.Box)
	c, room := caster{Part: part}, padded(camera.bulk()).Union(part.Box)

	// The shadow is the box as it moves away from the light, until its trailing side has left the room.
	away := func(mgl64.Vec3) mgl64.Vec3 { return camera.ToLight.Mul(-1) }
	if camera.Light.Type != Sun {
		light := camera.lightWithin(farthestShadedLight, camera.Bounds)
		away = func(p mgl64.Vec3) mgl64.Vec3 { return p.Sub(light) }
	}
	low, high, until := away(c.Box.Min), away(c.Box.Max), math.MaxFloat32
	for axis := range 3 {
		if low[axis] > 0 {
			until = min(until, (room.Max[axis]-c.Box.Min[axis])/low[axis])
		} else if high[axis] < 0 {
			until = min(until, (room.Min[axis]-c.Box.Max[axis])/high[axis])
		}
	}
	movedFor := func(t float64) scene.Box {
		return scene.Box{Min: c.Box.Min.Add(low.Mul(t)), Max: c.Box.Max.Add(high.Mul(t))}
	}
	c.shadow = c.Box.Union(movedFor(until)).Intersect(room)
	c.near = c.Box.Union(movedFor(min(until, nearShadow*c.Box.Radius()/max(low.Len(), high.Len())))).Intersect(room)

	c.pixels = camera.pixelsAcross(min(movedFor(until).Radius(), c.shadow.Radius()), c.shadow)
	return c
}

// pixelsAcross returns about how large a ball can look, anywhere within a box.
func (s *Shot) pixelsAcross(radius float64, within scene.Box) float64 {
	_, focal := s.Focal()
	if s.Ortho > 0 {
		return 2 * radius * focal
	}
	return 2 * radius * focal / within.Distance(scene.Box{Min: s.Eye, Max: s.Eye})
}

// liesUnder reports whether c is a flat ground with the light and all the other casters above
// it, so that it shadows nothing. A plinth stays, since its own sides may be in view.
func (c *caster) liesUnder(casters []caster, camera *Shot) bool {
	light := camera.ToLight.Vec4(0)
	if camera.Light.Type != Sun {
		light = camera.Light.Position.Vec4(1)
	}
	beneath := func(other caster) bool { return other.Part != c.Part && c.Top.Dot(other.Box.Center().Vec4(1)) < 0 }
	return c.Top.Dot(light) > 0 && c.Box.Radius() > widestPlinth*casters[0].Box.Radius() && !slices.ContainsFunc(casters, beneath)
}

// isCharted reports whether the shot's Extent says where everything is at every moment.
func (s *Shot) isCharted() bool { return s.Extent != nil && s.Scene.Spin == (mgl64.Vec3{}) }

// separateParts returns the scene's parts, or nil if it must be taken whole.
func (s *Shot) separateParts() []scene.Part {
	if !s.isCharted() || s.Extent.Parts()[0].Box == s.Bounds {
		return nil
	}
	return s.Extent.Parts()
}

// seen returns the span of the geometry in view, or zero if there is none or it is not known.
func (s *Shot) seen() (span scene.Span) {
	if s.isCharted() {
		span, _ = s.Extent.InView(s.View, 0)
	}
	return span
}

// sweptBounds returns a box with some size that holds the scene at every moment.
func sweptBounds(shot *Shot) scene.Box {
	center, radius := shot.Bounds.Center(), shot.Bounds.Radius()
	if shot.Scene.Spin != (mgl64.Vec3{}) {
		center, radius = shot.Scene.Origin, radius+center.Sub(shot.Scene.Origin).Len()
	} else if !shot.Bounds.Empty() {
		return padded(shot.Bounds)
	}
	return scene.Box{Min: center, Max: center}.Grown(radius)
}

// padded gives a flat box some depth, and keeps every surface off the near and far planes.
func padded(b scene.Box) scene.Box { return b.Grown(b.Radius() / 100) }
