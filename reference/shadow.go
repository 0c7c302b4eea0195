package reference

import (
	"context"
	"fmt"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A Light is the sun, a spot light or a point light.
type Light struct {
	// Toward is the direction towards the sun, of any length. A spot shines the
	// opposite way, and a point light does not use it.
	Toward mgl64.Vec3
	// Position, in model space, is given for a spot or point light and not for the sun.
	Position scene.Optional[mgl64.Vec3]
	// Cone is a spot's whole angle in degrees, or 0 for a point light.
	Cone float64
	// Diameter is that of the light's disc, which faces each shaded point. It is in degrees
	// for the sun and in model units for the others. Zero gives hard shadows.
	Diameter float64
}

func (l *Light) check() error {
	finite := func(x float64) bool { return math.Abs(x) < math.Inf(1) }
	length, position := l.Toward.Len(), l.Position.Value
	switch {
	case (!l.Position.Given || l.Cone != 0) && !(length > 0 && finite(length)):
		return fmt.Errorf("the light's direction %v must be finite and not zero", l.Toward)
	case !finite(position[0]) || !finite(position[1]) || !finite(position[2]):
		return fmt.Errorf("the light's position %v must be finite", position)
	case !(l.Cone >= 0 && l.Cone < 180):
		return fmt.Errorf("the light's cone of %g degrees must be from 0 to under 180", l.Cone)
	case !(l.Diameter >= 0 && finite(l.Diameter)) || !l.Position.Given && l.Diameter >= 180:
		return fmt.Errorf("the light's diameter %g must be finite and not negative, and under 180 degrees for the sun", l.Diameter)
	}
	return nil
}

// Shadow returns 0 where a surface faces away from a distant light or is hidden
// from it, and 1 elsewhere. toLight is in model space, and of any length.
func (t *Tracer) Shadow(ctx context.Context, view scene.View, toLight mgl64.Vec3) (scene.Map, error) {
	return t.LightShadow(ctx, view, Light{Toward: toLight}, 1)
}

// LightShadow returns the share of a light's disc that each pixel's surface can see. It is 0
// outside a spot's cone, and 1 for the background. Each pixel casts the given number of rays,
// or one if the light has no size. The rays are stratified and seeded, so the result repeats exactly.
func (t *Tracer) LightShadow(ctx context.Context, view scene.View, light Light, rays int) (scene.Map, error) {
	if err := light.check(); err != nil {
		return scene.Map{}, err
	}
	if rays < 1 {
		return scene.Map{}, fmt.Errorf("a shadow needs at least 1 ray a pixel, not %d", rays)
	}
	if light.Diameter == 0 {
		rays = 1
	}
	return t.trace(ctx, view, []float32{1}, func(s surface, pixel []float32) {
		pixel[0] = 0
		disc, shines := t.discFrom(s.lifted, &light)
		if !shines {
			return
		}
		frame, points, free := frameAround(disc.toward), newSpiral(s, rays), 0
		for i := range rays {
			if i%checkEvery == checkEvery-1 && ctx.Err() != nil {
				return
			}
			x, y := points.next()
			direction := frame.Mul3x1(mgl64.Vec3{x * disc.tangent, y * disc.tangent, 1})
			if r := newRay(s.lifted, direction, 0, disc.distance); s.normal.Dot(direction) > 0 && !t.bvh.blocked(&r) {
				free++
			}
		}
		pixel[0] = float32(free) / float32(rays)
	})
}

// A lightDisc is a light as one point sees it.
type lightDisc struct {
	toward   mgl64.Vec3 // the unit vector to its centre
	distance float64    // how far a ray must get along that vector
	tangent  float64    // of its angular radius
}

// discFrom also reports whether the light shines towards the point, which is in scene space.
func (t *Tracer) discFrom(point mgl64.Vec3, light *Light) (disc lightDisc, shines bool) {
	if !light.Position.Given {
		return lightDisc{light.Toward.Normalize(), math.Inf(1), math.Tan(mgl64.DegToRad(light.Diameter) / 2)}, true
	}
	offset := light.Position.Value.Sub(t.origin).Sub(point)
	distance := math.Hypot(math.Hypot(offset[0], offset[1]), offset[2])
	if distance == 0 {
		return disc, false
	}
	// Rays stop just short of the light, so that a surface that it lies on does not hide it.
	disc = lightDisc{offset.Mul(1 / distance), max(distance-t.lift, 0), light.Diameter / 2 / distance}
	offAxis := math.Atan2(disc.toward.Cross(light.Toward).Len(), disc.toward.Dot(light.Toward))
	return disc, light.Cone == 0 || offAxis <= mgl64.DegToRad(light.Cone)/2
}
