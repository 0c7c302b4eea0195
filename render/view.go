package render

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

const colorView = "color"

// sceneViews are the views that are neither a map nor a texture's name.
var sceneViews = []string{colorView, "precision", "stencil"}

var warps = map[string]passes.Warp{"log": passes.WarpLog, "inverse": passes.WarpInverse, "equalize": passes.WarpEqualize}

// A view is a texture and the way that it is shown.
type view struct {
	// Source has no Texture for the lit scene, and no Scale for a colour texture.
	passes.Source
	conversion passes.Conversion
	// fitted says that the scale's ends are measured unless the settings give them.
	fitted bool
	// pane is the part of the picture that the layout gives it.
	pane image.Rectangle
}

func (b *builder) chooseView() {
	picture := &b.settings.Picture
	if b.View == "" && b.r.orbitsColoredImage() {
		b.View = colorView
	}
	if b.View == colorView && picture.Layout != "full" {
		b.View = "" // the lit scene is on show already
	}
	name := picture.View.Or(cmp.Or(b.View, effects.Depth))
	names := slices.Concat([]string{effects.Depth}, sceneViews)
	for _, m := range b.list.maps {
		if m.Name != effects.Depth {
			names = append(names, m.Name)
		}
	}
	for _, t := range b.Textures() {
		if t != b.picture && !slices.Contains(names, t.Name()) {
			names = append(names, t.Name())
		}
	}
	texture, _ := b.Find(name)
	b.result.Views = names

	v := view{Source: passes.Source{Shot: &b.r.shot, Sample: picture.Sample, Channel: picture.Channel}}
	switch m, isMap := b.r.Map(name); {
	case b.request.Reference != nil:
		name = "error"
		v.Texture, v.Scale = b.declareError(b.request.Reference)
	case name == colorView || name == "picture":
		name = colorView
	case name == "precision":
		v.Texture, v.Scale, v.fitted = b.sceneDepth.Texture, &passes.Scale{Quantity: passes.QuantityStep, Warp: passes.WarpLog, Colormap: "turbo"}, true
	case name == "stencil":
		v.Texture, v.Scale, v.fitted = b.sceneDepth.Texture, &passes.Scale{Quantity: passes.QuantityCount}, true
	case isMap && name != effects.Depth: // depth is shown as a texture, so that each of its samples can be seen
		v.showMap(b.Map(name), m.Kind, picture)
		b.result.Caption = m.Help
	case texture == graph.Texture{}:
		b.Fail(refuse("--view %q is no view or texture of this frame: choose from %s", name, strings.Join(names, ", ")))
	default:
		if other, ok := b.otherDepth(texture); ok {
			v.Shot = other.Shot
		}
		v.showTexture(texture, picture)
	}
	if v.Scale != nil {
		if v.Texture == b.sceneDepth.Texture && b.meshesDrawn && b.Writers(v.Texture) == 1 {
			v.Meshes = b.Meshes
		}
		v.Scale.Colormap, v.Scale.Invert = picture.Colormap.Or(cmp.Or(v.Scale.Colormap, "gray")), picture.Invert
	}
	b.view, b.result.View, b.result.Scale = v, name, v.Scale
}

func (v *view) showMap(t graph.Texture, kind scene.MapKind, picture *PictureSettings) {
	v.Texture, v.Channel = t, 0
	switch {
	case kind == scene.DirectionMap:
		v.conversion = passes.ConvertFromVector
	case kind == scene.ColorMap:
		v.conversion = passes.ConvertFromLinear
	case kind == scene.FractionMap:
		v.Scale = &passes.Scale{Quantity: passes.QuantityValue, High: 1}
	case t.Format().DepthBits() > 0:
		v.showTexture(t, picture)
	default:
		v.Scale, v.fitted = &passes.Scale{Quantity: passes.QuantityValue, Warp: warps[picture.Mapping]}, true
	}
}

// showTexture decides from a texture's format what its values are likely to mean.
func (v *view) showTexture(t graph.Texture, picture *PictureSettings) {
	v.Texture = t.Mip(min(picture.Mip, t.Mips()-1))
	warp := warps[picture.Mapping]
	switch format := t.Format(); {
	case format.DepthBits() > 0 && picture.Mapping == "raw":
		v.Scale = &passes.Scale{Quantity: passes.QuantityStored, High: 1}
	case format.DepthBits() > 0:
		v.Scale, v.fitted = &passes.Scale{Quantity: passes.QuantityZ, Warp: warp}, true
	case format == gpu.R8:
		v.Scale = &passes.Scale{Quantity: passes.QuantityValue, High: 1}
	case format.Channels() < 3 || format == gpu.RGBA32F:
		v.Scale, v.fitted = &passes.Scale{Quantity: passes.QuantityValue, Warp: warp}, true
	case format == gpu.RGBA16F || format.IsSRGB():
		v.conversion = passes.ConvertFromLinear
	}
}

// otherDepth returns the depth that another camera drew, if t is that or was drawn texel for texel over it.
func (b *builder) otherDepth(t graph.Texture) (passes.Depth, bool) {
	isOver := func(d passes.Depth) bool {
		return d.Texture == t || t != graph.Texture{} && t.Size() == d.Texture.Size() && t.Size() != b.Size()
	}
	if i := slices.IndexFunc(b.OtherDepths, isOver); i >= 0 {
		return b.OtherDepths[i], true
	}
	return passes.Depth{}, false
}

// declarePicture draws the lit scene, and the view over it. If the view covers
// it, the graph sees that the scene's colour is never read.
func (b *builder) declarePicture() {
	v := &b.view
	if b.Color != b.picture {
		passes.Display(b.Graph, "display", b.Color, b.picture, passes.ConvertFromLinear, 0, nil)
	}
	if v.Texture == (graph.Texture{}) {
		return
	}
	at := b.declarePane()
	if v.Scale == nil {
		passes.Display(b.Graph, "lookup", v.Texture, b.picture, v.conversion, v.Sample, at)
		return
	}
	b.declareLookup(at)
}

// declareLookup draws the view through its scale, after measuring what the scale needs.
func (b *builder) declareLookup(at *passes.Placement) {
	v, request, result := &b.view, &b.request, &b.result
	fit, ofSceneDepth := v.fitted && !b.settings.Picture.Range.Given, v.Shot == &b.r.shot
	readRange := request.Histogram || fit && request.Legend

	b.measuring = passes.Survey{Coarse: request.Coarse, Histogram: readRange}
	measured := passes.Measure(b.Graph, v.Source, &b.measuring)
	var fitted graph.Buffer
	if fit {
		fitted = measured
	}
	if v.Scale.Warp == passes.WarpEqualize {
		fitted = passes.Equalize(b.Graph, v.Source, fitted, request.Coarse)
		if request.Legend || request.Histogram {
			b.DownloadBuffer("read-quantiles", fitted, v.Scale.Quantiles.Read)
		}
	}
	passes.Lookup(b.Graph, v.Source, fitted, b.picture, at)
	if readRange {
		b.DownloadBuffer("read-range", measured, func(download graph.Texels) {
			result.Histogram.Read(download)
			if fit {
				result.noteRange(ofSceneDepth)
			}
			result.noteEmpty(showsDepth(result.Scale) && result.Histogram.Visible == mgl32.Vec2{})
		})
	}
}

// showsDepth reports whether a scale's values come from a depth buffer, and so have a background.
func showsDepth(scale *passes.Scale) bool { return scale.Quantity <= passes.QuantityStep }

// declarePane fills the bars beside a texture of another shape. It returns the
// view's placement, or nil if the view always covers the picture.
func (b *builder) declarePane() *passes.Placement {
	whole := image.Rectangle{Max: b.Size()}
	barred := letterbox(whole, b.Size(), b.view.Texture.Size()) != whole
	switch full := b.settings.Picture.Layout == "full"; {
	case full && !barred:
		return nil
	case full:
		passes.Backdrop(b.Graph, b.picture, nil)
	case barred:
		passes.Backdrop(b.Graph, b.picture, &b.view.pane)
	}
	return &b.result.Placement
}

// update hands the passes what can change without a new graph.
func (c *compiled) update(s *Settings, request *Request) {
	c.measuring.Smoothing = mgl64.Clamp(request.Smoothing, 0, 1)
	if c.view.Texture != (graph.Texture{}) {
		c.view.pane, c.result.Placement = layOut(&s.Picture, request.Size, c.view.Texture.Size())
	}
	whole := image.Rectangle{Max: request.Size}
	c.besideAt = passes.Placement{Box: whole, Area: beyondDivider(&s.Picture, whole)}
	if c.view.Scale != nil {
		c.view.Scale.Background = s.Picture.Background
	}
	if ends := s.Picture.Range; ends.Given && c.view.Scale != nil && request.Reference == nil {
		c.view.Scale.Low, c.view.Scale.High = ends.Value[0], ends.Value[1]
	}
}
