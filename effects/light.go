package effects

import (
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// LightSettings describe the one light, apart from its direction.
type LightSettings struct {
	Type     passes.LightType           `flag:"light-type" needs:"light" choices:"sun,spot,point" help:"parallel rays, a cone that shines opposite to --light, or rays in every direction"`
	Position scene.Optional[mgl64.Vec3] `flag:"light-position" needs:"--light-type!=sun, light" units:"model" help:"where a spot or point light is; auto is inside a room, or outside any other model"`
	Angle    float64                    `flag:"light-angle" needs:"--light-type=spot, light" label:"Cone" placeholder:"DEGREES" above:"0" below:"180" slider:"1,170" help:"a spot's whole cone"`
	Size     scene.Optional[float64]    `flag:"light-size" needs:"--light-type!=sun, --shadow-filter=pcss, texture:shadow" units:"model" placeholder:"D" min:"0" help:"a spot or point light's diameter, for pcss and the traced reference; auto is 2% of the diagonal of the scene, or of the main things on a wide ground"`
}

// autoLightSize is a share of the subject's diagonal.
const autoLightSize = 0.02

// light has no passes. It puts the light in the shot, where the scene's shading and the shadows find it.
func light(s *LightSettings) Effect {
	var placer lightPlacer
	return Effect{
		Place: func(shot *passes.Shot) error {
			if s.Type == passes.Sun {
				return nil
			}
			shot.Light = passes.Light{Type: s.Type, Position: s.Position.Value, Diameter: s.Size.Or(autoLightSize * 2 * shot.Subject().Radius())}
			if s.Type == passes.SpotLight {
				shot.Light.Angle = s.Angle
			}
			if !s.Position.Given {
				shot.Light.Position = placer.place(shot)
			}
			return nil
		},
		Automatic: func(flag string, shot *passes.Shot, _ *gpu.Adapter) []float64 {
			position := shot.Light.Position
			return map[string][]float64{"light-position": position[:], "light-size": {shot.Light.Diameter}}[flag]
		},
		Name: "Light source", // no group has this name, so that its settings' own needs say when they play a part
	}
}

// warning says that an automatic light stands by the scene's subject, and that the camera is looking at something else.
func (s *LightSettings) warning(shot *passes.Shot) string {
	subject := shot.Subject()
	if s.Type == passes.Sun || s.Position.Given || subject == shot.Bulk || shot.Extent == nil {
		return ""
	}
	center := mgl64.TransformCoordinate(subject.Center(), shot.ViewMatrix(mgl64.Vec3{}))
	halfView := shot.ViewPoint(0, 0, max(-center[2], 0)).Sub(shot.ViewPoint(float64(shot.Width), float64(shot.Height), max(-center[2], 0))).Len() / 2
	if radius := subject.Radius(); center[2] < radius && center.Vec2().Len() < halfView+radius && halfView < 10*radius {
		return ""
	}
	return "the light stands by the scene's main group of things, which is out of view or far off: give --light-position"
}
