package effects

import "github.com/depthlookup/depthlookup/passes"

// Settings are those of the built-in effects that package passes does not define.
// They are part of render.Settings, so every field must be comparable.
type Settings struct {
	Light     LightSettings  `group:"Light"`
	ShadowFit ShadowFit      `group:"Shadows" flag:"shadow-fit" needs:"--light-type=sun" label:"Fit" choices:"view,depth" help:"fit the cascades to all that the camera could see, or to what the depth buffer holds"`
	Layers    LayerSettings  `group:"Depth buffer"`
	Normals   NormalSettings `group:"Normals"`
	Slabs     SlabSettings   `group:"Ambient occlusion"`
}

// DefaultSettings returns the settings that the command starts from.
func DefaultSettings() Settings {
	return Settings{
		Light: LightSettings{Angle: 60},
		Slabs: SlabSettings{Directions: 32},
	}
}

// Builtin points to all the settings of the built-in effects.
type Builtin struct {
	*Settings
	Depth   *passes.DepthSettings
	Shadows *passes.ShadowSettings
	AO      *passes.AOSettings
	DOF     *passes.DOFSettings
	Edges   *passes.EdgeSettings
}

// Effects returns the built-in effects, in the order that they run.
func (b Builtin) Effects() []Effect {
	return []Effect{
		depth(&b.Layers),
		normals(&b.Normals),
		light(&b.Light),
		shadows(b),
		ambientOcclusion(b.AO, &b.Slabs),
		edges(b.Edges), // before the lens, which blurs outlines with what they outline
		depthOfField(b.DOF),
	}
}
