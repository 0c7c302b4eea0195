package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A LightType is a kind of light.
type LightType int32

// The kinds of light. Spot and point lights are local: they have a position.
const (
	Sun        LightType = iota // parallel rays
	SpotLight                   // a cone of rays, whose axis runs opposite to [Shot.ToLight]
	PointLight                  // rays in every direction
)

// A Light is the one light of a [Shot]. The zero Light is the sun, which uses no other field.
type Light struct {
	Type LightType
	// Position is in model space. It does not turn with the scene.
	Position mgl64.Vec3
	// Angle is a spot's whole cone, in degrees.
	Angle float64
	// Diameter is that of the light's disc, which faces each shaded point.
	Diameter float64
}

// cone returns the light's cone as <light.glsl> wants it: the distance between the tips
// of two unit vectors, one on the axis and one on the edge. Unlike a cosine, this stays
// precise for a narrow cone.
func (l *Light) cone() float32 {
	switch l.Type {
	case SpotLight:
		return float32(max(2*math.Sin(mgl64.DegToRad(l.Angle)/4), 1e-20))
	case PointLight:
		return 4 // no two unit vectors are more than 2 apart, so this has no edge
	default:
		return 0
	}
}

// farthestShadedLight is in radii of the scene. Float32 cannot tell a light this far off
// from one that is farther, and can still square the distance.
const farthestShadedLight = 1e8

// lightWithin returns a local light's position, brought in along its line to a box's
// centre if it is more than some radii of the box away.
func (s *Shot) lightWithin(radii float64, of scene.Box) mgl64.Vec3 {
	center, limit := of.Center(), radii*of.Radius()
	offset := s.Light.Position.Sub(center)
	if distance := math.Hypot(math.Hypot(offset[0], offset[1]), offset[2]); distance > limit {
		return center.Add(offset.Mul(limit / distance))
	}
	return s.Light.Position
}
