package shaderfile

import (
	"image"
	imagecolor "image/color"
	"runtime"
	"slices"
	"testing"
	"weak"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/render"
)

func TestOnlyWhatIsReadRuns(t *testing.T) {
	r := newRenderer(t, "cube")
	optional := []string{"lit", "normals", "shadow-map", "shadow", "ao"}
	for expression, want := range map[string][]string{
		"linearDepth(uv)":          nil,
		"sceneColor(uv)":           {"lit"},
		"viewNormal(uv).x":         {"normals"},
		"shadowDepth(uv, 0)":       {"shadow-map"},
		"builtinShadow(uv)":        {"normals", "shadow-map", "shadow"},
		"builtinAO(uv)":            {"normals", "ao"},
		"shadowTexelSize(0)":       {"shadow-map"},
		"shadowCompare(uv.xyy, 0)": {"shadow-map"},
	} {
		e := loadText(t, "vec4 neverCalled(vec2 uv) { return sceneColor(uv) * builtinAO(uv); }\n"+
			"vec4 effect(vec2 uv) { return vec4("+expression+"); }", Options{})
		textures := draw(t, r, e, render.Request{Size: image.Pt(8, 8), Picture: true}).Plan.Textures()
		got := slices.DeleteFunc(slices.Clone(optional), func(name string) bool {
			return !slices.ContainsFunc(textures, func(t graph.TextureInfo) bool { return t.Name() == name })
		})
		if !slices.Equal(got, want) {
			t.Errorf("%s: the frame makes %v, want %v", expression, got, want)
		}
	}
}

func TestNonFiniteIsCountedAndShown(t *testing.T) {
	// Dividing by a control keeps the compiler from working it out. 1e30 is finite, though no half float holds it.
	loaded := loadText(t, `
		#pragma slider(zero, 0, 0, 1)
		vec4 effect(vec2 uv) {
			if (thisPixel.x == 40) return vec4(zero / (zero * 2.0));
			if (thisPixel == ivec2(70, 33)) return vec4(-1.0 / zero);
			return vec4(thisPixel.x == 10 ? 1e30 : 0.5);
		}`, Options{})
	r, warning := newRenderer(t, "cube"), imagecolor.RGBA{R: 255, B: 255, A: 255}
	for _, test := range []struct {
		Options
		view string
	}{
		{Options{}, "color"},
		{Options{As: render.AsAO}, "ao"},
		{Options{As: render.AsAO, Denoise: true}, "color"},
		{Options{As: render.AsShadow}, "color"},
		{Options{As: render.AsShadow, Denoise: true}, "shadow"},
	} {
		e := variant(t, loaded, test.Options)
		r.Settings.Picture.View.Value, r.Settings.Picture.View.Given = test.view, true
		request := render.Request{Size: small, Picture: true}
		picture := draw(t, r, e, request).Picture
		for i := range small.X * small.Y {
			x, y := i%small.X, i/small.X
			if bad := x == 40 || x == 70 && y == 33; bad != (picture.RGBAAt(x, y) == warning) {
				t.Fatalf("%+v: pixel %d,%d is %v", test, x, y, picture.RGBAAt(x, y))
			}
		}
		for _, frame := range []struct {
			zero float64
			want int
		}{{0, small.Y + 1}, {1, 0}, {0, small.Y + 1}} {
			must(t, e.Settings()[0].SetFloats(frame.zero))
			_, err := r.Render(request)
			if must(t, err); e.NonFinite() != frame.want {
				t.Errorf("%+v: counted %d pixels, want %d", test, e.NonFinite(), frame.want)
			}
		}
	}
}

func TestSteadyValuesAllocateNothing(t *testing.T) {
	e := loadText(t, "#pragma slider(a, 0, 0, 1)\n#pragma integer(b, 0, 0, 1)\n#pragma toggle(c, 0)\n#pragma color(d, 0, 0, 0)"+plainEffect, Options{})
	if allocations := testing.AllocsPerRun(10, func() { e.values(1) }); allocations != 0 {
		t.Errorf("a frame's values take %v allocations", allocations)
	}
}

// The validation layer reports what is left on the device when it closes. A
// pipeline that is kept until then would hold on to its shader.
func TestReloadsLeakNothing(t *testing.T) {
	const reloads = 200
	current := loadText(t, "#pragma slider(gain, 1, 0, 2)\nvec4 effect(vec2 uv) { return vec4(gain); }", Options{Set: []string{"gain=0.5"}})
	r := newRenderer(t, "cube")
	var shaders []weak.Pointer[gpu.Shader]
	var experiments []weak.Pointer[Shader]
	for range reloads {
		fresh := *current.program
		fresh.shader = new(*fresh.shader)
		next, err := newShader(current.options, &fresh)
		must(t, err)
		next.Adopt(current)
		current = next
		draw(t, r, current, render.Request{Size: image.Pt(4, 4)})
		shaders, experiments = append(shaders, weak.Make(current.shader)), append(experiments, weak.Make(current))
	}
	runtime.GC()
	for i := range reloads - 2 { // the runner keeps the pipelines of the last two plans
		if shaders[i].Value() != nil || experiments[i].Value() != nil {
			t.Fatalf("reload %d of %d is still in memory", i, reloads)
		}
	}
	if got := valuesOf(current); !slices.Equal(got, []string{"gain=0.5"}) {
		t.Errorf("the value ended as %v", got)
	}
}
