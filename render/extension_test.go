package render_test

import (
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

func compiledShader(tb testing.TB, name, source string) *gpu.Shader {
	tb.Helper()
	shader, err := shaders.Compile(name, source)
	if err != nil {
		tb.Fatal(err)
	}
	return shader
}

func mustExtend(tb testing.TB, r *render.Renderer, extensions ...render.Extension) {
	tb.Helper()
	if err := r.SetExtensions(extensions...); err != nil {
		tb.Fatal(err)
	}
}

func TestAFullscreenExtensionFollowsItsSettings(t *testing.T) {
	shader := compiledShader(t, "fog.frag", `
		#include <depth.glsl>
		layout(binding = 2) uniform Fog { float density; };
		layout(location = 0) out vec4 color;
		void main() { color = vec4(exp(-density * linearDepth(thisPixel))); }`)
	settings := struct {
		On      bool
		Density float64 `min:"0" max:"1"`
	}{On: true}
	type block struct{ Density float32 }
	chart, distances, declared := bandChart{bands: 2, near: 1, far: 10}, []float64{2, 5}, 0
	r := newRenderer(t, chart.steps(distances...))
	mustExtend(t, r, render.Extension{Name: "Fog", Settings: &settings, Declare: func(f *render.Frame) graph.Texture {
		declared++
		if !settings.On {
			return graph.Texture{}
		}
		return f.Fullscreen("fog", shader, gpu.RGBA16F, f.Depth.Sample(), graph.UniformFrom(func() block { return block{float32(settings.Density)} }))
	}})
	for _, settings.Density = range []float64{0.1, 0.6} {
		expectPixels(t, "fog", mustPicture(t, r, chart.size()), func(x, _ int) color.RGBA {
			return shownGrey(1.055*math.Exp(-settings.Density*distances[x/bandWidth]/2.4) - 0.055) // encoded as sRGB
		})
	}
	settings.On = false
	if view := mustRender(t, r, render.Request{Size: chart.size(), Picture: true}).View; view != "depth" || declared != 2 {
		t.Errorf("switched off, the view is %s, after %d declarations", view, declared)
	}
	settings.Density = 2
	if _, err := r.Render(render.Request{Size: chart.size()}); err == nil || !strings.Contains(err.Error(), "--density") {
		t.Errorf("out of range: %v", err)
	}
}

func TestAComputeExtensionTakesAMapsPlace(t *testing.T) {
	shader := compiledShader(t, "share.comp", `
		#include <depth.glsl>
		layout(local_size_x = 8, local_size_y = 8) in;
		layout(binding = 2, r32f) writeonly uniform image2D share;
		void main() {
			ivec2 pixel = ivec2(gl_GlobalInvocationID);
			if (pixel == clampPixel(pixel)) imageStore(share, pixel, vec4(linearDepth(pixel) / 8.0));
		}`)
	chart := bandChart{bands: 3, near: 1, far: 10}
	r := newRenderer(t, chart.steps(2, 6))
	for role, name := range map[render.Role]string{render.AsAO: "ao", render.AsShadow: "shadow"} {
		mustExtend(t, r, render.Extension{As: role, Declare: func(f *render.Frame) graph.Texture {
			share := f.NewTexture("share", graph.TextureDesc{Format: gpu.R32F})
			f.Compute("share", shader, f.Size(), f.Depth.Sample(), graph.Store(share))
			return share
		}})
		result := mustRender(t, r, render.Request{Size: chart.size(), Picture: true, AO: name == "ao", Shadow: name == "shadow"})
		exported := map[string]scene.Map{"ao": result.AO, "shadow": result.Shadow}[name]
		for band, want := range []float64{0.25, 0.75, 1} {
			if got := bandValue(exported, band); math.Abs(got-want) > 1e-5 || colorGap(bandColor(result.Picture, band), shownGrey(want)) > 1 {
				t.Errorf("%s: band %d exports %g and shows %v, want %g", name, band, got, bandColor(result.Picture, band), want)
			}
		}
	}
}

func TestAGeometryExtensionCanBeViewedByName(t *testing.T) {
	shader := compiledShader(t, "position.frag", `
		#include <surface.glsl>
		layout(location = 0) out vec4 position;
		void main() { position = vec4(surfacePosition(), 1.0); }`)
	chart := bandChart{bands: 3, near: 1, far: 10}
	r := newRenderer(t, chart.scene(chart.card(0, 1, 2, bandRed), chart.card(0, 2, 8, bandRed)))
	mustExtend(t, r, render.Extension{Declare: func(f *render.Frame) graph.Texture {
		passes.Geometry(f.Graph, "position", f.Meshes, f.Depth, shader, gpu.RGBA32F)
		return graph.Texture{}
	}})
	for _, flags := range []string{"", "reverse-z=true"} {
		setFlags(t, r, flags+" view=position channel=b range=-10,0")
		result := mustRender(t, r, render.Request{Size: chart.size(), Picture: true})
		expectPixels(t, flags, result.Picture, func(x, _ int) color.RGBA { return shownGrey([]float64{0.8, 0.2, 1}[x/bandWidth]) })
		if !slices.Contains(result.Views, "position") {
			t.Errorf("the views are %v", result.Views)
		}
	}
}

func TestAFaultyExtensionIsAnError(t *testing.T) {
	r := newRenderer(t, builtin(t, "cube"))
	unwritten := func(f *render.Frame) graph.Texture { return f.NewTexture("mist", graph.TextureDesc{Format: gpu.RGBA8}) }
	for want, extension := range map[string]render.Extension{
		`"Mist" has no Declare`:                     {Name: "Mist"},
		`effect "Mist": `:                           {Name: "Mist", Declare: unwritten, Settings: 7},
		`reads "mist", which no earlier pass wrote`: {Declare: unwritten},
	} {
		err := r.SetExtensions(extension)
		if err == nil {
			_, err = r.Render(render.Request{Size: geometrySize, Picture: true})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
