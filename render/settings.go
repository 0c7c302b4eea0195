package render

import (
	"image"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// Settings are all that decides a frame's picture, apart from the scene and the
// size. Each field's tags give its flag, its control, its check and its help.
// Start from [DefaultSettings].
type Settings struct {
	Picture PictureSettings      `group:"Picture"`
	Depth   passes.DepthSettings `group:"Depth buffer"`

	Camera     scene.Framing `group:"Camera"`
	FileCamera string        `group:"Camera" flag:"camera" needs:"cameras" placeholder:"NAME|INDEX" help:"start from one of the model's own cameras; the info command lists them"`

	AlphaCutoff scene.Optional[float64] `group:"Scene" flag:"alpha-cutoff" needs:"blending" min:"0" max:"1" help:"leave out a see-through surface where its alpha is below this; auto is 0.05, and 0 draws it all"`

	Time      float64                    `group:"Scene" flag:"time" needs:"motion" placeholder:"SECONDS" help:"the moment of the animation"`
	Light     scene.Optional[mgl64.Vec3] `group:"Light" flag:"light" label:"Direction" needs:"--light-type!=point|--light-position=auto, light" nonzero:"true" help:"the direction towards the light; a spot shines the opposite way"`
	PointSize float64                    `group:"Scene" flag:"point-size" needs:"points" min:"1" slider:"1,16" help:"the side of a point, in pixels"`

	Zoom ZoomSettings `group:"Depth image"`

	Shadows passes.ShadowSettings `group:"Shadows"`
	AO      passes.AOSettings     `group:"Ambient occlusion"`
	DOF     passes.DOFSettings    `group:"Depth of field"`
	Edges   passes.EdgeSettings   `group:"Edges"`
	Effects effects.Settings
}

// PictureSettings say what is shown, and how.
type PictureSettings struct {
	View       scene.Optional[string]     `flag:"view" needs:"picture|probe" placeholder:"NAME" help:"color, precision, stencil, or the name of any map or texture; auto is depth, or the effect that is on"`
	Layout     string                     `flag:"layout" needs:"picture, pane" choices:"full,split,inset" help:"where the view goes: over the lit scene, beside it, or in its corner"`
	Divider    float64                    `flag:"divider" needs:"--layout=split|against, picture, pane|against" min:"0" max:"1" help:"where a split picture is divided, from the left"`
	Mapping    string                     `flag:"mapping" needs:"picture, scale, mapping" choices:"linear,raw,log,inverse,equalize" help:"spread distance, the stored value, the logarithm of distance or its reciprocal over the scale; equalize spreads the visible pixels evenly"`
	Range      scene.Optional[mgl64.Vec2] `flag:"range" needs:"picture, scale" units:"model" placeholder:"MIN,MAX" ordered:"true" help:"the values at the ends of the scale; auto fits what is visible, but keeps 0 to 1 for raw"`
	Colormap   scene.Optional[string]     `flag:"colormap" needs:"picture, scale" choices:"gray,turbo,viridis" help:"the scale's colours; auto is gray, but turbo for precision and errors"`
	Background scene.Optional[mgl64.Vec3] `flag:"background" needs:"picture, background" color:"true" min:"0" max:"1" help:"the colour behind a depth picture, in sRGB from 0 to 1; auto is white, or black with --invert"`
	Invert     bool                       `flag:"invert" needs:"picture, scale" help:"swap the ends of the scale"`
	Sample     int                        `flag:"sample" needs:"--msaa!=1, picture, pane, sample" min:"0" max:"7" help:"which sample of a multisampled texture is shown"`
	Mip        int                        `flag:"mip" needs:"picture, mips, mip" min:"0" max:"14" help:"which level of a texture with mip levels is shown"`
	Channel    int                        `flag:"channel" needs:"picture, channels, channel" choices:"r,g,b,a" help:"which channel of a 32-bit float texture is shown"`
}

// DefaultSettings returns the settings that the command starts from.
func DefaultSettings() Settings {
	return Settings{
		Picture:   PictureSettings{Layout: "full", Divider: 0.5, Mapping: "linear"},
		Depth:     passes.DepthSettings{Samples: 1, Test: true, Write: true},
		PointSize: 2,
		Shadows:   passes.DefaultShadowSettings(),
		AO:        passes.DefaultAOSettings(),
		DOF:       passes.DefaultDOFSettings(),
		Edges:     passes.DefaultEdgeSettings(),
		Effects:   effects.DefaultSettings(),
	}
}

func (s *Settings) builtin() effects.Builtin {
	return effects.Builtin{Settings: &s.Effects, Depth: &s.Depth, Shadows: &s.Shadows, AO: &s.AO, DOF: &s.DOF, Edges: &s.Edges}
}

// DefaultSize returns the size of the command's window and pictures.
func DefaultSize() image.Point { return image.Pt(1280, 720) }
