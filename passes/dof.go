package passes

import (
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

const (
	// autoFocalRatio is the focus distance over the automatic aperture. At 45° it
	// blurs the horizon across a twentieth of the picture's height.
	autoFocalRatio = 25
	// blurTile is the side, in pixels, of the squares that share one search radius.
	blurTile = 16
)

// DOFSettings control [DepthOfField].
type DOFSettings struct {
	On       bool                    `flag:"dof" label:"Depth of field" help:"blur what is out of focus, as a thin lens does"`
	Focus    scene.Optional[float64] `flag:"focus" units:"model" placeholder:"DISTANCE" above:"0" help:"the distance that is sharp; auto is the camera's target. In the window, click to focus"`
	Aperture scene.Optional[float64] `flag:"aperture" units:"model" placeholder:"DIAMETER" min:"0" help:"the width of the lens, in model units; auto is 1/25 of the focus distance"`
	MaxBlur  float64                 `flag:"dof-max-blur" label:"Largest blur" above:"0" max:"0.2" slider:"0.005,0.2" help:"the largest radius of blur, as a share of the picture's height"`
	Samples  int                     `flag:"dof-samples" min:"8" max:"512" slider:"8,256" help:"the samples across a circle of blur; more are smoother and slower"`
}

// DefaultDOFSettings returns settings that suit any model.
func DefaultDOFSettings() DOFSettings { return DOFSettings{MaxBlur: 0.04, Samples: 64} }

// FocusIn returns the distance that is sharp for a camera.
func (s *DOFSettings) FocusIn(c scene.Camera) float64 { return s.Focus.Or(c.Target.Sub(c.Eye).Len()) }

// ApertureIn returns the lens's diameter for a camera.
func (s *DOFSettings) ApertureIn(c scene.Camera) float64 { return s.apertureAt(s.FocusIn(c)) }

func (s *DOFSettings) apertureAt(focus float64) float64 { return s.Aperture.Or(focus / autoFocalRatio) }

type lensBlock struct{ Focus, Strength, Largest float32 }

func (s *DOFSettings) lens(shot *Shot) lensBlock {
	focus := s.FocusIn(shot.Camera)
	_, focalLength := shot.Focal()
	strength := s.apertureAt(focus) / focus / 2 * focalLength
	return lensBlock{float32(min(focus, farthest)), float32(min(strength, farthest)), float32(s.MaxBlur * float64(shot.Height))}
}

// DepthOfField blurs linear colour as a thin lens does. On the way it makes the
// texture "coc": the radius of each pixel's circle of confusion, in pixels,
// negative in front of the focus.
func DepthOfField(g *graph.Graph, depth Depth, color graph.Texture, settings *DOFSettings) graph.Texture {
	lens := graph.UniformFrom(func() lensBlock { return settings.lens(depth.Shot) })
	coc := g.Fullscreen("coc", shaders.Builtin("dof_circle.frag"), gpu.R16F, depth.Sample(), lens)

	perTile := func(name, shader string, uses ...graph.Use) graph.Texture {
		tiles := g.NewTexture(name, graph.TextureDesc{Format: gpu.R16F, Size: cellsToCover(g.Size(), blurTile)})
		g.FullscreenTo(name, shaders.Builtin(shader), tiles, graph.Uses(uses...), graph.Constants(gpu.Constants{blurTile}))
		return tiles
	}
	nearest := perTile("dof-tiles", "dof_tiles.frag", graph.Sample(coc))
	reach := perTile("dof-reach", "dof_reach.frag", graph.Sample(nearest), lens)

	source := g.Fullscreen("dof-source", shaders.Builtin("dof_source.frag"), gpu.RGBA16F, graph.Sample(color), graph.Sample(coc))
	gathered := g.Fullscreen("dof-gather", shaders.Builtin("dof_gather.frag"), gpu.RGBA16F,
		graph.Sample(source), graph.Sample(reach), graph.Constants(gpu.Constants{blurTile, int32(settings.Samples)}))
	return g.Fullscreen("dof", shaders.Builtin("dof_smooth.frag"), gpu.RGBA16F, graph.Sample(gathered))
}
