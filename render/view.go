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
	at := &b.result.Placement
	if whole := (image.Rectangle{Max: b.Size()}); place(picture, whole, v.Texture.Size()).Area == whole && picture.Layout == "full" {
		at = nil
	}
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

// update hands the passes what can change without a new graph.
func (c *compiled) update(s *Settings, request *Request) {
	c.survey.Smoothing = mgl64.Clamp(request.Smoothing, 0, 1)
	if c.view.Texture != (graph.Texture{}) {
		c.result.Placement = place(&s.Picture, image.Rectangle{Max: request.Size}, c.view.Texture.Size())
	}
	if ends := s.Picture.Range; ends.Given && c.view.Scale != nil && request.Reference == nil {
		c.view.Scale.Low, c.view.Scale.High = ends.Value[0], ends.Value[1]
	}
}

// place lays out a texture of the given size in the whole picture.
func place(picture *PictureSettings, whole image.Rectangle, size image.Point) passes.Placement {
	box := whole
	if picture.Layout == "inset" {
		// The overlay keeps to the left.
		box.Min = whole.Max.Sub(image.Pt(max(whole.Dx()/4, 1), max(whole.Dy()/4, 1)))
	}
	// A texture of another shape keeps it. Halving a size rounds it, which is no other shape.
	x, y := float64(size.X)/float64(whole.Dx()), float64(size.Y)/float64(whole.Dy())
	if (x-y)*float64(whole.Dy()) > 1 {
		box = shrink(box, 0, int(float64(box.Dy())*(1-y/x)/2))
	} else if (y-x)*float64(whole.Dx()) > 1 {
		box = shrink(box, int(float64(box.Dx())*(1-x/y)/2), 0)
	}
	area := box
	if picture.Layout == "split" {
		area.Min.X = max(area.Min.X, int(picture.Divider*float64(whole.Dx())+0.5))
	}
	return passes.Placement{Box: box, Area: area}
}

func shrink(r image.Rectangle, x, y int) image.Rectangle {
	return image.Rect(r.Min.X+x, r.Min.Y+y, r.Max.X-x, r.Max.Y-y)
}
