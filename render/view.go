package render

import (
	"cmp"
	"image"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
)

// namedViews are the views that are more than a texture's name.
var namedViews = []string{"depth", "color", "precision", "stencil", "normals", "shadow", "ao", "edges"}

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
	picture := &b.Settings.Picture
	if b.effectView == "color" && picture.Layout != "full" {
		b.effectView = "" // the lit scene is on show already
	}
	name := picture.View.Or(cmp.Or(b.effectView, "depth"))
	names := slices.Clone(namedViews)
	var texture graph.Texture
	for _, t := range b.Textures() {
		if t != b.picture && !slices.Contains(names, t.Name()) {
			names = append(names, t.Name())
		}
		if t.Name() == name {
			texture = t
		}
	}
	b.result.Views = names

	v := view{Source: passes.Source{Shot: &b.r.shot, Sample: picture.Sample, Channel: picture.Channel}}
	switch {
	case b.request.Reference != nil:
		name = "error"
		v.Texture, v.Scale = b.declareError(b.request.Reference)
	case name == "color" || name == "picture":
		name = "color"
	case name == "precision":
		v.Texture, v.Scale, v.fitted = b.sceneDepth.Texture, &passes.Scale{Quantity: passes.QuantityStep, Warp: passes.WarpLog, Colormap: "turbo"}, true
	case name == "stencil":
		v.Texture, v.Scale, v.fitted = b.sceneDepth.Texture, &passes.Scale{Quantity: passes.QuantityCount}, true
	case name == "shadow" || name == "ao":
		v.Texture, v.Scale, v.Channel = b.mapNamed(name), &passes.Scale{Quantity: passes.QuantityValue, High: 1}, 0
	case texture == graph.Texture{}:
		b.Fail(refuse("--view %q is no view or texture of this frame: choose from %s", name, strings.Join(names, ", ")))
	default:
		if texture == b.Cascades.Map.Texture {
			v.Shot = b.Cascades.Map.Shot
		}
		v.showTexture(texture, picture)
		if texture == b.Normals {
			v.conversion = passes.ConvertFromVector
		}
	}
	if v.Scale != nil {
		v.Scale.Colormap, v.Scale.Invert = picture.Colormap.Or(cmp.Or(v.Scale.Colormap, "gray")), picture.Invert
	}
	b.view, b.result.View, b.result.Scale = v, name, v.Scale
}

// showTexture decides from a texture's format what its values are likely to mean.
func (v *view) showTexture(t graph.Texture, picture *PictureSettings) {
	v.Texture = t.Mip(min(picture.Mip, t.Mips()-1))
	warp := map[string]passes.Warp{"log": passes.WarpLog, "inverse": passes.WarpInverse}[picture.Mapping]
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

// mapNamed returns the texture that an exported map comes from, or the zero Texture.
func (b *builder) mapNamed(name string) graph.Texture {
	return map[string]graph.Texture{"depth": b.Depth.Texture, "normals": b.Normals, "shadow": b.Shadow, "ao": b.AO}[name]
}

// declarePicture draws the lit scene, and the view over it. If the view covers
// it, the graph sees that the scene's colour is never read.
func (b *builder) declarePicture() {
	v, picture, request := &b.view, &b.Settings.Picture, &b.request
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

	b.survey = passes.Survey{Coarse: request.Coarse, Histogram: request.Histogram}
	measured := passes.Measure(b.Graph, v.Source, &b.survey)
	var ends graph.Buffer
	fit, showsDepth := v.fitted && !picture.Range.Given, v.Scale.Quantity <= passes.QuantityStep
	if fit {
		ends = measured
	}
	passes.Lookup(b.Graph, v.Source, ends, b.picture, at)
	if result := &b.result; request.Histogram || fit && request.Legend {
		b.DownloadBuffer("read-range", measured, func(download graph.Texels) {
			if result.Histogram.Read(download); fit {
				result.Scale.Low, result.Scale.High = float64(result.Histogram.Shown[0]), float64(result.Histogram.Shown[1])
			}
			result.noteEmpty(showsDepth && result.Histogram.Visible == mgl32.Vec2{})
		})
	}
}

// declarePane fills the bars beside a texture of another shape. It returns the
// view's placement, or nil if the view always covers the picture.
func (b *builder) declarePane() *passes.Placement {
	whole := image.Rectangle{Max: b.Size()}
	barred := letterbox(whole, b.Size(), b.view.Texture.Size()) != whole
	switch full := b.Settings.Picture.Layout == "full"; {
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
	c.survey.Smoothing = mgl64.Clamp(request.Smoothing, 0, 1)
	if c.view.Texture != (graph.Texture{}) {
		c.view.pane, c.result.Placement = layOut(&s.Picture, request.Size, c.view.Texture.Size())
	}
	if ends := s.Picture.Range; ends.Given && c.view.Scale != nil && request.Reference == nil {
		c.view.Scale.Low, c.view.Scale.High = ends.Value[0], ends.Value[1]
	}
}
