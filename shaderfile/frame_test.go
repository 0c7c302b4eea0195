package shaderfile

import (
	"fmt"
	"image"
	imagecolor "image/color"
	"runtime"
	"slices"
	"testing"
	"weak"

	"github.com/depthlookup/depthlookup/effects"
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
		{Options{As: asAO}, "ao"},
		{Options{As: asAO, Denoise: true}, "color"},
		{Options{As: asShadow}, "color"},
		{Options{As: asShadow, Denoise: true}, "shadow"},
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
		counted := fmt.Sprintf("%s: %d pixels are NaN or infinite; a picture shows them in magenta", e.file, small.Y+1)
		for _, frame := range []struct {
			zero float64
			want string
		}{{0, counted}, {1, ""}, {0, counted}} {
			must(t, e.Settings()[0].SetFloats(frame.zero))
			_, err := r.Render(request)
			must(t, err)
			if e.NonFinite() != frame.want {
				t.Errorf("%+v: got %q, want %q", test, e.NonFinite(), frame.want)
			}
		}
	}
}

func TestSteadyValuesAllocateNothing(t *testing.T) {
	e := loadText(t, "#pragma slider(a, 0, 0, 1)\n#pragma integer(b, 0, 0, 1)\n#pragma toggle(c, 0)\n#pragma color(d, 0, 0, 0)"+plainEffect, Options{})
	r := newRenderer(t, "cube")
	shot := draw(t, r, e, render.Request{Size: small}).Shot
	history, ao := &effects.History{Last: shot}, &r.Settings.AO
	if allocations := testing.AllocsPerRun(10, func() { e.values(&shot, history, ao) }); allocations != 0 {
		t.Errorf("a frame's values take %v allocations", allocations)
	}
}

// The validation layer reports what is left on the device when it closes. A
// pipeline that is kept until then would hold on to its shader.
func TestReloadsLeakNothing(t *testing.T) {
	const reloads, slider = 200, "#pragma slider(gain, 1, 0, 2)\n"
	versions := []*Shader{
		loadText(t, slider+"vec4 effect(vec2 uv) { return vec4(gain); }", Options{Set: []string{"gain=0.5"}}),
		loadText(t, slider+"#pragma pass(a, 0.5, r16f)\nvec4 a(vec2 uv) { return aBefore(uv) + gain; }\nvec4 effect(vec2 uv) { return aAt(uv); }", Options{}),
		loadText(t, slider+"#pragma pass(b)\nvec4 b(vec2 uv) { return vec4(gain); }\nvec4 effect(vec2 uv) { return bBefore(uv); }", Options{}),
	}
	r, current := newRenderer(t, "cube"), versions[0]
	var modules []weak.Pointer[gpu.Shader]
	var shaders []weak.Pointer[Shader]
	for i := range reloads {
		fresh := *versions[i%len(versions)].program
		fresh.stages = slices.Clone(fresh.stages)
		for j := range fresh.stages {
			fresh.stages[j].shader = new(*fresh.stages[j].shader)
		}
		next, err := newShader(Options{File: current.file}, &fresh)
		must(t, err)
		next.Adopt(current)
		current = next
		draw(t, r, current, render.Request{Size: image.Pt(4, 4)})
		modules, shaders = append(modules, weak.Make(fresh.stages[0].shader)), append(shaders, weak.Make(current))
	}
	runtime.GC()
	for i := range reloads - 3 { // the runner keeps the pipelines of the last plans
		if modules[i].Value() != nil || shaders[i].Value() != nil {
			t.Fatalf("reload %d of %d is still in memory", i, reloads)
		}
	}
	if got := valuesOf(current); !slices.Equal(got, []string{"gain=0.5"}) {
		t.Errorf("the value ended as %v", got)
	}
}
