package passes

import (
	"image"
	"image/color"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/shaders"
)

// A DrawList is a user interface as plain triangles, in pixels from the top left.
type DrawList struct {
	Vertices []OverlayVertex
	Indices  []uint16
	Batches  []Batch
	// Atlas holds the glyphs' coverage. Replace it rather than change it.
	Atlas *image.Alpha
}

// An OverlayVertex is a corner of a [DrawList]'s triangle.
type OverlayVertex struct {
	Position, UV mgl32.Vec2
	Color        color.NRGBA
}

// A Batch is a run of indices under one clipping rectangle.
type Batch struct {
	Clip       image.Rectangle
	Indices    gpu.Range
	BaseVertex int
	// Solid says that each triangle is one opaque colour, so it needs neither the atlas nor blending.
	Solid bool
}

var (
	overlayPosition = gpu.Attribute{Location: 0, Offset: 0, Format: gpu.RG32F}
	overlayUV       = gpu.Attribute{Location: 1, Offset: 8, Format: gpu.RG32F}
	overlayColor    = gpu.Attribute{Location: 2, Offset: 16, Format: gpu.RGBA8}
	overlayInputs   = gpu.VertexLayout{{Stride: 20, Attributes: []gpu.Attribute{overlayPosition, overlayUV, overlayColor}}}
	solidInputs     = gpu.VertexLayout{{Stride: 20, Attributes: []gpu.Attribute{overlayPosition, overlayColor}}}
)

// Overlay blends a draw list over target. It loads depth too, unless that is the
// zero Texture, so that whatever is added to the pass can be tested against the scene.
func Overlay(g *graph.Graph, list *DrawList, atlas, target, depth graph.Texture) {
	whole := image.Rectangle{Max: target.Size()}
	pixelToClip := vec2(2/float64(whole.Dx()), 2/float64(whole.Dy()))
	blended := gpu.PipelineDesc{
		Vertex: shaders.Builtin("overlay.vert"), Fragment: shaders.Builtin("overlay.frag"), Inputs: &overlayInputs, Blend: true,
	}
	solid := gpu.PipelineDesc{Vertex: shaders.Builtin("overlay.vert.solid"), Fragment: flatFragment, Inputs: &solidInputs}
	uses := []graph.Use{graph.SampleWith(atlas, gpu.Sampler{Magnify: true, Minify: true}), graph.Color(target)}
	if depth != (graph.Texture{}) {
		uses = append(uses, graph.Depth(depth))
	}
	g.Draw("overlay", func(c *graph.Context) {
		if len(list.Indices) == 0 {
			return
		}
		vertices, offset := c.Stream(gpu.SliceBytes(list.Vertices))
		c.SetVertices(0, vertices, offset)
		indices, offset := c.Stream(gpu.SliceBytes(list.Indices))
		c.SetIndices(indices, offset, 16)
		for i, batch := range list.Batches {
			if i == 0 || batch.Solid != list.Batches[i-1].Solid {
				pipeline := &blended
				if batch.Solid {
					pipeline = &solid
				}
				c.Bind(*pipeline)
				c.Push(gpu.Bytes(&pixelToClip))
			}
			if clip := batch.Clip.Intersect(whole); !clip.Empty() {
				c.SetScissor(clip)
				c.DrawIndexed(batch.Indices, gpu.Range{Count: 1}, batch.BaseVertex)
			}
		}
	}, uses...)
}
