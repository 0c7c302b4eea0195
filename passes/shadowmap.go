package passes

import (
	"image"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

var (
	linearDepthFragment       = shaders.Builtin("shadow_depth.frag")
	maskedLinearDepthFragment = shaders.Builtin("shadow_depth.frag.masked")
)

// Cascades is the scene as the light sees it: in up to four square maps for
// the sun, one for a spot light, and six for a point light.
type Cascades struct {
	// Map holds the cascades as tiles: the sun's in a row with the nearest first, and a point
	// light's in two rows of three. Their depth is linear and has the same range, so Map's Shot,
	// which is always orthographic, turns any texel into a distance along its cascade's axis.
	Map Depth

	camera   *Shot
	settings *ShadowSettings
	layout   tileLayout
	// cropped holds the cascadesBlock if the device fits the cascades, and is otherwise zero.
	cropped graph.Buffer

	// clamps says that the device keeps the sun's depth within 0…1. Otherwise a fragment shader does.
	clamps bool

	view          splitter
	seen          stillValue[scene.Span]
	fitted        cascadeFit
	wanted, drawn []tile
	clipped       Shot // of the tile being drawn, kept here so that none is allocated
	stale         bool
	version       uint64
}

// A tile is all that decides the texels of one cascade.
type tile struct {
	shot      Shot // with no Scene if the cascade is not in use
	clip      scene.Span
	slopeBias float64
	valid     bool // false only before the first frame

	// These matter only if the cascade is fitted to the camera's depth buffer.
	camera Shot
	split  scene.Optional[float64]
}

// ShadowMap draws the scene's depth from the shot's light. The map lasts from frame to
// frame, and a cascade is drawn again only when it, the light or the scene has moved.
func ShadowMap(g *graph.Graph, meshes *Meshes, shot *Shot, settings *ShadowSettings) *Cascades {
	c := newCascades(g, meshes, shot, settings)
	uses := []graph.Use{graph.Depth(c.Map.Texture), graph.When(c.refit)}
	if !c.clamps {
		uses = append(uses, c.uniform())
	}
	g.Draw("shadow-map", func(ctx *graph.Context) { c.draw(ctx, meshes) }, uses...)
	return c
}

func newCascades(g *graph.Graph, meshes *Meshes, shot *Shot, settings *ShadowSettings) *Cascades {
	layout, format, err := settings.storage(meshes.device.Adapter(), shot.Light.Type)
	if err != nil {
		g.Fail(err)
		layout, format = tileLayout{grid: image.Pt(1, 1), side: 1}, gpu.D16
	}
	texture := g.NewTexture("shadow-map", graph.TextureDesc{Format: format, Size: layout.grid.Mul(layout.side), Persistent: true})
	count := layout.grid.X * layout.grid.Y
	return &Cascades{
		Map:    Depth{texture, &Shot{Scene: shot.Scene}},
		camera: shot, settings: settings, layout: layout,
		clamps: shot.Light.Type == Sun && meshes.device.Adapter().DepthClamp,
		wanted: make([]tile, count), drawn: make([]tile, count),
	}
}

// Version counts the frames in which any of the map was drawn. A later pass
// that keeps its result can compare it, in [graph.When], with the one it last saw.
func (c *Cascades) Version() uint64 { return c.version }

// Tile returns where a cascade lies in the map.
func (c *Cascades) Tile(cascade int) image.Rectangle { return c.layout.area(cascade) }

// InUse returns the part of the map that holds this frame's cascades.
func (c *Cascades) InUse() image.Rectangle { return c.Tile(0).Union(c.Tile(c.fitted.count - 1)) }

func (c *Cascades) fitsDepth() bool { return c.cropped != graph.Buffer{} }

// refit follows the camera and the light, and reports whether any tile is out of date.
func (c *Cascades) refit() bool {
	c.fit()
	c.stale = false
	for i := range c.wanted {
		t := &c.wanted[i]
		*t = tile{valid: true}
		if i < c.fitted.count {
			t.shot, t.clip, t.slopeBias = c.fitted.cascades[i].Shot, c.fitted.clip, c.settings.SlopeBias
		}
		if c.fitsDepth() {
			t.camera, t.split = *c.camera, c.view.split
			t.camera.Time = 0 // the tile's own shot has the time, if the scene moves
		}
		c.stale = c.stale || *t != c.drawn[i]
	}
	if c.stale {
		c.version++
	}

	shown := c.Map.Shot
	*shown = c.fitted.cascades[0].Shot
	shown.Width, shown.Height = c.Map.Texture.Size().X, c.Map.Texture.Size().Y
	if shown.Ortho == 0 {
		shown.Ortho = shown.Far // any height will do: it is only depth that must be read as linear
	}
	return c.stale
}

func (c *Cascades) fit() {
	camera, side := c.camera, c.layout.side
	c.view = splitter{camera, appendCasters(c.view.casters[:0], camera), *c.seen.of(camera, (*Shot).seen), c.settings.split(), c.settings.softness()}
	var slices [maxCascades]slice
	switch {
	case camera.Light.Type != Sun:
		c.fitted = fitLocalLight(&c.view, side)
	case c.fitsDepth():
		c.fitted = uncroppedCascades(&c.view, len(c.wanted), side)
	default:
		c.fitted = fitCascades(&c.view, c.view.appendSlices(slices[:0], len(c.wanted)), side)
	}
}

func (c *Cascades) draw(ctx *graph.Context, meshes *Meshes) {
	for i := range c.wanted {
		t := &c.wanted[i]
		if *t == c.drawn[i] {
			continue
		}
		c.drawn[i] = *t
		area := c.layout.area(i)
		ctx.SetViewport(area)
		ctx.SetScissor(area)
		ctx.ClearDepth(area, 1)
		if t.shot.Scene == nil {
			continue
		}
		// A read from outside the tile lands on this empty rim, and so finds no blocker.
		ctx.SetScissor(area.Inset(1))
		look := style{depth: gpu.DepthState{Compare: gpu.Less, Write: true}, cropped: c.fitsDepth(), cascade: int32(i)}
		c.clipped = centered(t.shot)
		if c.clamps {
			// Without the clamp, a depth that the bias pushes past 1 is undefined.
			look.depth.Bias, look.depth.Clamp = true, true
			ctx.SetDepthBias(0, float32(t.slopeBias))
		} else {
			look.fragment, look.unmasked = maskedLinearDepthFragment, linearDepthFragment
			c.clipped.Near, c.clipped.Far = t.clip.Near, t.clip.Far
		}
		meshes.draw(ctx, &c.clipped, look)
	}
}

// centered moves an orthographic shot's eye to the middle of its picture, since vertices are finest around the eye.
func centered(shot Shot) Shot {
	if shot.Ortho > 0 {
		move := middleOfView(&shot, 0).Sub(shot.Eye)
		shot.Eye, shot.Target, shot.Shift = shot.Eye.Add(move), shot.Target.Add(move), mgl64.Vec2{}
	}
	return shot
}

// A tileLayout is the grid of square tiles that makes up a shadow map.
type tileLayout struct {
	grid image.Point
	side int
}

func (l tileLayout) area(tile int) image.Rectangle {
	corner := image.Pt(tile%l.grid.X, tile/l.grid.X).Mul(l.side)
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(l.side, l.side))}
}
