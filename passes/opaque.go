package passes

import (
	"cmp"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
)

// backgroundGrey is as the screen shows it, after sRGB encoding.
const backgroundGrey = 0.3

// DepthSettings are the depth buffer's own.
type DepthSettings struct {
	Format   gpu.Format                 `flag:"depth-format" choices:"auto,d16,d24s8,d32,d32s8" help:"how depth is stored; auto takes the first of d32, d32s8, d24s8 and d16 that the device has"`
	ReverseZ bool                       `flag:"reverse-z" help:"store 1 at the near plane and 0 at the far one, which evens out a float format's precision"`
	Samples  int                        `flag:"msaa" needs:"texture:depth" otherwise:"maps are taken at each pixel's centre, so it changes only a picture" label:"MSAA" choices:"1,2,4,8" help:"samples a pixel; colour is resolved, and depth is read one sample at a time"`
	Test     bool                       `flag:"depth-test" help:"keep only the fragments that pass the comparison; without the test nothing writes depth"`
	Write    bool                       `flag:"depth-write" needs:"--depth-test" help:"store the depth of the fragments that pass"`
	Compare  gpu.Compare                `flag:"depth-compare" needs:"--depth-test" placeholder:"OP" choices:"auto,never,less,equal,less-or-equal,greater,not-equal,greater-or-equal,always" help:"the test, by Vulkan's name for it, such as less or greater-or-equal; auto follows the Z direction"`
	Bounds   scene.Optional[mgl64.Vec2] `flag:"depth-bounds" placeholder:"MIN,MAX" min:"0" max:"1" ordered:"true" unset:"off" help:"drop fragments where the depth already stored is outside this range"`
}

func (s *DepthSettings) state(reverseZ bool) gpu.DepthState {
	state := gpu.DepthState{Write: s.Write, Bounds: s.Bounds.Given}
	if s.Test {
		state.Compare = cmp.Or(s.Compare, nearerWins(reverseZ))
	}
	return state
}

func nearerWins(reversed bool) gpu.Compare {
	if reversed {
		return gpu.GreaterOrEqual
	}
	return gpu.Less
}

// OpaqueTargets are what [Opaque] draws to.
type OpaqueTargets struct {
	// Color receives the lit scene, if anything reads it. RGBA16F gets
	// linear light, as <lighting.glsl> describes, and other formats get sRGB.
	Color graph.Texture
	// Resolve receives the average of Color's samples, if it has several.
	Resolve graph.Texture
	Depth   Depth
	// CountFragments counts each pixel's fragments, hidden or not, in the stencil.
	CountFragments bool
	// Peel leaves out the first Peel surfaces at each pixel. Each costs a draw of the scene.
	Peel int
}

// Opaque clears its targets and draws the scene. Without a Color it draws depth alone.
func Opaque(g *graph.Graph, name string, meshes *Meshes, to OpaqueTargets, settings *DepthSettings) {
	shot := to.Depth.Shot
	uses := []graph.Use{graph.OptionalColor()}
	lit, unlit := opaqueFragment, (*gpu.Shader)(nil)
	if to.Peel > 0 {
		inFront := peelLayers(g, name+"-layer", meshes, shot, to.Peel, to.Depth.Texture.Samples())[to.Peel-1]
		lit, unlit = peeledShader("opaque.frag", inFront), peeledShader("mask.frag", inFront)
		uses = append(uses, behindLayer(meshes, shot, inFront))
	}
	encode := false
	if to.Color != (graph.Texture{}) {
		grey, alpha := float32(math.Pow((backgroundGrey+0.055)/1.055, 2.4)), float32(0)
		encode = to.Color.Format() != gpu.RGBA16F
		if encode {
			grey, alpha = backgroundGrey, 1
		}
		uses = append(uses, graph.ClearColor(to.Color, [4]float32{grey, grey, grey, alpha}))
	}
	if to.Resolve != (graph.Texture{}) {
		uses = append(uses, graph.Resolve(to.Resolve))
	}
	uses = append(uses, graph.ClearDepth(to.Depth.Texture, float32(shot.Background())))

	g.Draw(name, func(c *graph.Context) {
		look := style{fragment: unlit, depth: settings.state(shot.ReverseZ), encode: encode, backFaces: to.Peel > 0}
		look.depth.CountFragments = to.CountFragments
		if c.HasColor() {
			look.fragment = lit
		}
		if bounds := settings.Bounds; bounds.Given {
			c.SetDepthBounds(float32(bounds.Value[0]), float32(bounds.Value[1]))
		}
		if meshes.seenPixelForPixel(shot) && to.Peel == 0 {
			meshes.image.drawPixels(c, shot, look, to.Depth.Texture.Format().DepthBits())
		} else {
			meshes.draw(c, shot, look)
		}
	}, uses...)
}

// Geometry draws the scene again, with your fragment shader, to a new texture
// that is zero where nothing is drawn. The shader includes <surface.glsl>, and
// discards where isHole() if it is to honour alpha masks.
func Geometry(g *graph.Graph, name string, meshes *Meshes, like Depth, fragment *gpu.Shader, format gpu.Format, uses ...graph.Use) graph.Texture {
	shot := like.Shot
	color := g.NewTexture(name, graph.TextureDesc{Format: format})
	depth := g.NewTexture(name+"-depth", graph.TextureDesc{Format: like.Texture.Format()})
	g.Draw(name, func(c *graph.Context) {
		meshes.draw(c, shot, style{fragment: fragment, depth: gpu.DepthState{Compare: nearerWins(shot.ReverseZ), Write: true}})
	}, graph.Uses(uses...), graph.ClearColor(color, [4]float32{}), graph.ClearDepth(depth, float32(shot.Background())))
	return color
}
