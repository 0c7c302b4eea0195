package render

import (
	"cmp"
	"image"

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

	view   view
	survey passes.Survey

	probeDepth passes.Depth
	drawn      [gpu.FramesInFlight]drawnFrame

	result Result
}

// A drawnFrame is what a frame's downloads must be read with, when they arrive.
type drawnFrame struct {
	view, probeView scene.View
	probeAt         image.Point
}

// A builder declares a frame.
type builder struct {
	Frame
	*compiled
	r       *Renderer
	picture graph.Texture
	// sceneDepth is what the opaque pass writes, with all its samples.
	sceneDepth passes.Depth
	edges      graph.Texture
	// effectView is what the automatic view shows if an effect is on.
	effectView string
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

func (r *Renderer) compile() (*compiled, error) {
	s, request := &r.Settings, r.request.shape()
	format, err := chooseDepthFormat(r.device.Adapter(), s, request.Size, s.Picture.View.Value == "stencil")
	if err != nil {
		return nil, err
	}
	c := &compiled{request: request, result: Result{DepthFormat: format, Notice: emptyDepthNotice(&s.Depth)}}
	b := builder{Frame: Frame{Graph: graph.New(request.Size), Meshes: r.meshes, Settings: s}, compiled: c, r: r}
	b.declare(format)
	if c.result.Plan, err = b.Compile(); err == nil {
		err = r.runner.Load(c.result.Plan)
	}
	if err != nil {
		c.release()
		return nil, err
	}
	return c, nil
}

// declare adds every pass that could be wanted. The graph drops those that are not.
func (b *builder) declare(depthFormat gpu.Format) {
	request := &b.request
	shown := request.WindowFormat != 0 || request.Picture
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

	b.declareScene(depthFormat)
	b.declareEffects()
	b.chooseView()
	if shown {
		b.declarePicture()
	}
	b.declareDownloads()
	if shown && b.atlas != nil {
		b.declareOverlay(font)
	}
	if request.Picture {
		b.downloadPicture()
	}
	if request.WindowFormat.IsSRGB() {
		passes.Display(b.Graph, "present", b.picture, b.Window("window", request.WindowFormat), passes.ConvertToLinear, 0, nil)
	}
}

func (b *builder) declareScene(format gpu.Format) {
	s := b.Settings
	samples := s.Depth.Samples
	b.sceneDepth = passes.Depth{Texture: b.NewTexture("depth", graph.TextureDesc{Format: format, Samples: samples}), Shot: &b.r.shot}
	b.Depth, b.Color = b.sceneDepth, b.picture
	if samples > 1 || s.Shadows.On || s.AO.On || s.DOF.On || s.Edges.On || len(b.r.extensions) > 0 {
		b.Color = b.NewTexture("lit", graph.TextureDesc{Format: gpu.RGBA16F})
	}
	targets := passes.OpaqueTargets{Color: b.Color, Depth: b.sceneDepth, CountFragments: s.Picture.View.Value == "stencil"}
	if samples > 1 {
		targets.Color, targets.Resolve = b.NewTexture("lit-samples", graph.TextureDesc{Format: gpu.RGBA16F, Samples: samples}), b.Color
	}
	passes.Opaque(b.Graph, "opaque", b.Meshes, targets, &s.Depth)
	if samples > 1 {
		// Vulkan 1.0 cannot resolve depth, and no sample need lie at a pixel's centre.
		b.Depth.Texture = b.NewTexture("depth-center", graph.TextureDesc{Format: format})
		passes.Opaque(b.Graph, "depth-center", b.Meshes, passes.OpaqueTargets{Depth: b.Depth}, &s.Depth)
	}
}

func (b *builder) declareEffects() {
	g, f, s := b.Graph, &b.Frame, b.Settings
	f.Normals = passes.Normals(g, f.Depth)
	f.Cascades = passes.ShadowMap(g, f.Meshes, &b.r.shot, &s.Shadows)
	f.Shadow = passes.Shadow(g, f.Depth, f.Normals, f.Cascades)
	f.AO = passes.AO(g, f.Depth, f.Normals, &s.AO)
	b.edges = passes.Edges(g, f.Depth, &s.Edges)

	plain := f.Color
	var shadow, ao graph.Texture
	if b.r.extend(f, AsShadow, &f.Shadow) {
		shadow, b.effectView = f.Shadow, "shadow"
	} else if s.Shadows.On {
		shadow = f.Shadow
	}
	if b.r.extend(f, AsAO, &f.AO) {
		ao, b.effectView = f.AO, "ao"
	} else if s.AO.On {
		ao = f.AO
	}
	if cmp.Or(shadow, ao) != (graph.Texture{}) {
		f.Color = passes.Occlude(g, f.Color, shadow, ao)
	}
	if s.Shadows.On {
		f.Color = f.Cascades.Tint(g, f.Depth, f.Color)
	}
	// Outlines come before the lens, which blurs them with what they outline.
	if s.Edges.On {
		f.Color = passes.Outline(g, f.Color, b.edges, &s.Edges)
	}
	if s.DOF.On {
		f.Color = passes.DepthOfField(g, f.Depth, f.Color, &s.DOF)
	}
	if b.r.extend(f, AsPicture, &f.Color) || b.effectView == "" && f.Color != plain {
		b.effectView = "color"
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
