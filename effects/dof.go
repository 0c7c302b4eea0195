package effects

import (
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

func depthOfField(s *passes.DOFSettings) Effect {
	return Effect{
		Name:  "Depth of field",
		Paint: func(f *Frame) { f.Color = passes.DepthOfField(f.Graph, f.Depth, f.Color, s) },
		On:    func() bool { return s.On },
		Hint:  "depth of field is not drawn: it needs --dof with --view color",
		Automatic: func(flag string, shot *passes.Shot, _ *gpu.Adapter) []float64 {
			return map[string][]float64{"focus": {s.FocusIn(shot.Camera)}, "aperture": {s.ApertureIn(shot.Camera)}}[flag]
		},
		Click: func(z float64, _ mgl64.Vec3) { s.Focus = scene.Given(z) },
	}
}
