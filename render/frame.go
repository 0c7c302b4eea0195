package render

import (
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// A compiled frame is one shape of the graph, and the state that its passes point at.
type compiled struct {
	request Request
	atlas   *image.Alpha
	imports []*gpu.Texture

	list effectList
	// running says which of the list's effects the plan uses.
	running []bool
	facts   frameFacts
	// hasDirections says that the plan makes a map of directions, such as the normals.
	hasDirections bool

	view      view
	measuring passes.Survey

	probeDepth passes.Depth
	drawn      [gpu.FramesInFlight]drawnFrame

	// beside is the renderer whose picture lies at besideAt, or nil.
	beside   *Renderer
	besideAt passes.Placement

	result Result
}

// A drawnFrame is what a frame's downloads must be read with, when they arrive.
type drawnFrame struct {
	view, probeView scene.View
	probeAt         image.Point
}

// A builder declares a frame.
type builder struct {
	effects.Frame
	*compiled
	r        *Renderer
	settings *Settings
	picture  graph.Texture
	// sceneDepth is what the opaque pass writes, with all its samples.
	sceneDepth passes.Depth
	// meshesDrawn says that the opaque pass drew the scene's meshes there, and no effect took its place.
	meshesDrawn bool
	// texturesOf has the textures that each effect declared.
	texturesOf [][]graph.Texture
	// scope is empty unless this frame is drawn beside another, in that one's graph.
	scope         string
	besideBuilder *builder
}

func (c *compiled) suits(request *Request) bool {
	return c != nil && c.request == request.shape() && (request.Overlay == nil || request.Overlay.Atlas == c.atlas)
}

func (c *compiled) release() {
	if c != nil {
		for _, texture := range c.imports {
			texture.Release()
		}
	}
}

// compile declares the graph, with the picture of beside too unless that is nil, and loads it.
func (r *Renderer) compile(beside *Renderer) error {
	b := r.newBuilder(graph.New(r.request.Size), "", r.request.WindowFormat != 0)
	builders := []*builder{b}
	if beside != nil {
		b.beside, b.besideBuilder = beside, beside.newBuilder(b.Graph, besideScope, b.Interactive)
		builders = append(builders, b.besideBuilder)
	}
	var plan *graph.Plan
	err := b.declare()
	if err == nil {
		plan, err = b.Compile()
	}
	if err == nil {
		err = r.runner.Load(plan)
	}
	for _, b := range builders {
		if err != nil {
			b.release()
		} else {
			b.finish(plan)
		}
	}
	return err
}

func (r *Renderer) newBuilder(g *graph.Graph, scope string, interactive bool) *builder {
	s := &r.Settings
	c := &compiled{request: r.request.shape(), list: r.list, result: Result{Notice: emptyDepthNotice(&s.Depth)}}
	return &builder{compiled: c, r: r, settings: s, scope: scope, Frame: effects.Frame{
		Graph: g.Scope(scope), Adapter: r.device.Adapter(), Meshes: r.meshes, Shot: &r.shot,
		Builtin: s.builtin(), Interactive: interactive, History: &r.history.History,
	}}
}

// finish makes the frame the renderer's, once its plan is loaded.
func (b *builder) finish(plan *graph.Plan) {
	c, r, s := b.compiled, b.r, b.settings
	c.result.Plan, c.running = plan, c.list.running(b.texturesOf, plan)
	c.facts = frameFacts{
		request: c.request, picture: s.Picture, samples: s.Depth.Samples, scene: r.scene, view: c.result.View, scale: c.result.Scale,
		textures: plan.Textures(), scope: b.scope, lightIsRead: c.reads("light"), divided: c.beside != nil,
	}
	c.hasDirections = slices.ContainsFunc(c.list.maps, func(m effects.Map) bool { return m.Kind == scene.DirectionMap && c.facts.texture(m.Name) != nil })
	r.frame.release()
	r.frame, r.shape, r.stale = c, append(r.shape[:0], r.nextShape...), false
}

// declare adds every pass that could be wanted. The graph drops those that are not.
func (b *builder) declare() (err error) {
	request := &b.request
	if b.result.DepthFormat, err = b.r.checkFrame(request.Size); err != nil {
		return err
	}
	shown := request.drawsPicture()
	// Greys, colour maps and the overlay's blending all need a target that stores what it is given.
	if request.WindowFormat != 0 && !request.WindowFormat.IsSRGB() {
		b.picture = b.Window("picture", request.WindowFormat)
	} else {
		b.picture = b.NewTexture("picture", graph.TextureDesc{Format: gpu.RGBA8})
	}

	var font graph.Texture
	if list := request.Overlay; list != nil && list.Atlas != nil {
		b.atlas, font = list.Atlas, b.upload("font", gpu.R8, list.Atlas.Rect.Size(), list.Atlas.Pix)
	}

	b.DrawScene = func(name string, to passes.OpaqueTargets) {
		passes.Opaque(b.Graph, name, b.Meshes, to, &b.settings.Depth)
		b.meshesDrawn = b.meshesDrawn || to.Depth == b.sceneDepth
	}
	b.texturesOf = b.Declare(b.list.effects, func() { b.declareScene(b.result.DepthFormat) })
	b.result.Replaced = b.Replaced()
	b.chooseView()
	if shown {
		b.declarePicture()
	}
	b.declareDownloads()
	if b.beside != nil {
		if err := b.declareBeside(); err != nil {
			return blameBeside(err)
		}
	}
	if shown && b.atlas != nil {
		b.declareOverlay(font)
	}
	if request.Picture && b.scope == "" {
		b.downloadPicture()
	}
	if request.WindowFormat.IsSRGB() {
		passes.Display(b.Graph, "present", b.picture, b.Window("window", request.WindowFormat), passes.ConvertToLinear, 0, nil)
	}
	return nil
}

func (b *builder) declareScene(format gpu.Format) {
	s := b.settings
	samples := s.Depth.Samples
	b.sceneDepth = passes.Depth{Texture: b.NewTexture("depth", graph.TextureDesc{Format: format, Samples: samples}), Shot: &b.r.shot}
	b.Depth, b.Color = b.sceneDepth, b.picture
	if samples > 1 || slices.ContainsFunc(b.list.effects, func(e effects.Effect) bool { return e.IsOn() }) {
		b.Color = b.NewTexture("lit", graph.TextureDesc{Format: gpu.RGBA16F})
	}
	targets := passes.OpaqueTargets{Color: b.Color, Depth: b.sceneDepth, CountFragments: s.Picture.View.Value == "stencil"}
	if samples > 1 {
		targets.Color, targets.Resolve = b.NewTexture("lit-samples", graph.TextureDesc{Format: gpu.RGBA16F, Samples: samples}), b.Color
	}
	b.DrawScene("opaque", targets)
	if samples > 1 {
		// Vulkan 1.0 cannot resolve depth, and no sample need lie at a pixel's centre.
		b.Depth.Texture = b.NewTexture("depth-center", graph.TextureDesc{Format: format})
		b.DrawScene("depth-center", passes.OpaqueTargets{Depth: b.Depth})
	}
}

func (b *builder) declareOverlay(font graph.Texture) {
	var depth graph.Texture
	if b.sceneDepth.Texture.Samples() == 1 {
		depth = b.sceneDepth.Texture
	}
	passes.Overlay(b.Graph, b.request.Overlay, font, b.picture, depth)
}

// upload imports pixels as a texture that lasts as long as the compiled frame.
func (b *builder) upload(name string, format gpu.Format, size image.Point, pixels []byte) graph.Texture {
	texture, err := b.r.device.NewTexture(gpu.TextureDesc{Size: size, Format: format, Usage: gpu.Sampled, Pixels: pixels})
	if err != nil {
		b.Fail(err)
		return b.NewTexture(name, graph.TextureDesc{Format: format, Size: size})
	}
	b.imports = append(b.imports, texture)
	return b.Import(name, texture)
}
