package passes

import (
	"image"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

type paintBlock struct{ Paint mgl32.Vec4 }

// Backdrop paints target or, with an area, part of it, in the grey that the
// screen shows behind the scene.
func Backdrop(g *graph.Graph, target graph.Texture, area *image.Rectangle) {
	uses := []graph.Use{graph.UniformOnce(paintBlock{mgl32.Vec4{backgroundGrey, backgroundGrey, backgroundGrey, 1}})}
	if area != nil {
		uses = append(uses, graph.Area(func() image.Rectangle { return *area }))
	}
	g.FullscreenTo("backdrop", shaders.Builtin("fill.frag"), target, uses...)
}
