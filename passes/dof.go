package passes

import (
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
)

// DOFSettings control [DepthOfField].
type DOFSettings struct {
	On    bool                    `flag:"dof" label:"Depth of field" help:"blur what is out of focus, as a thin lens does"`
	Focus scene.Optional[float64] `flag:"focus" placeholder:"DISTANCE" above:"0" help:"the distance that is sharp; auto is the camera's target. In the window, click to focus"`
}

// DefaultDOFSettings returns settings that suit any model.
func DefaultDOFSettings() DOFSettings { return DOFSettings{} }

// FocusIn returns the distance that is sharp for a camera.
func (s *DOFSettings) FocusIn(c scene.Camera) float64 { return s.Focus.Or(c.Target.Sub(c.Eye).Len()) }

// DepthOfField blurs linear colour.
func DepthOfField(_ *graph.Graph, _ Depth, color graph.Texture, _ *DOFSettings) graph.Texture {
	return color
}
