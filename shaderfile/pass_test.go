package shaderfile

import (
	"errors"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// blendOnCPU returns the value at a uv of a texture of some size, blended from four texels.
func blendOnCPU(u, v float64, size image.Point, texel func(x, y int) float64) float64 {
	x, y := u*float64(size.X)-0.5, v*float64(size.Y)-0.5
	left, top := int(math.Floor(x)), int(math.Floor(y))
	row := func(y int) float64 {
		return texel(left, y) + (x-float64(left))*(texel(left+1, y)-texel(left, y))
	}
	return row(top) + (y-float64(top))*(row(top+1)-row(top))
}

func TestPassesHaveTheirSizesAndBlendBetweenTexels(t *testing.T) {
	size, half := image.Pt(13, 7), image.Pt(7, 4)
	squares := func(x, y int) float64 {
		x, y = min(max(x, 0), half.X-1), min(max(y, 0), half.Y-1)
		return float64(x*x + 10*y)
	}
	r := newRenderer(t, "cube")
	for format, tolerance := range map[string]float64{"rg32f": 1e-3, "rg16f": 0.1} { // a sampler has 8 bits between texels
		e := loadText(t, `
			#pragma pass(squares, 0.5, `+format+`)
			#pragma pass(read)
			vec4 squares(vec2 uv) { return vec4(thisPixel.x * thisPixel.x + 10 * thisPixel.y, targetSize.x + resolution.y, 0, 0); }
			vec4 read(vec2 uv) { return vec4(squaresAt(uv).r, squaresAt(thisPixel - 2).rg, uv.y); }`+plainEffect, Options{})
		expectTexels(t, newReader(t, r, e, "squares", size).next(), half, 0, 0, squares)
		got := newReader(t, r, e, "read", size).next()
		expectTexels(t, got, size, 0, tolerance, func(x, y int) float64 {
			return blendOnCPU((float64(x)+0.5)/13, (float64(y)+0.5)/7, half, squares)
		})
		expectTexels(t, got, size, 1, 0, func(x, y int) float64 { return squares(x-2, y-2) })
		expectTexels(t, got, size, 2, 0, func(int, int) float64 { return 7 + 7 })
		expectTexels(t, got, size, 3, 1e-6, func(_, y int) float64 { return (float64(y) + 0.5) / 7 })
	}
}

func hasTexture(plan *graph.Plan, name string) bool {
	return slices.ContainsFunc(plan.Textures(), func(t graph.TextureInfo) bool { return t.Name() == name })
}

func TestAPassRunsOnlyIfItIsReadOrViewed(t *testing.T) {
	e := loadText(t, `
		#pragma pass(used)
		#pragma pass(spare)
		#pragma pass(color)
		vec4 used(vec2 uv) { return uv.xyxy; }
		vec4 spare(vec2 uv) { return vec4(0.25); }
		vec4 color(vec2 uv) { return usedAt(uv); }
		vec4 effect(vec2 uv) { return colorAt(uv); }`, Options{})
	r, request := newRenderer(t, "cube"), render.Request{Size: small, Picture: true, Probe: scene.Given(image.Pt(3, 4))}
	if plan := draw(t, r, e, request).Plan; !hasTexture(plan, "used") || !hasTexture(plan, "shader-color") || hasTexture(plan, "spare") {
		t.Errorf("the frame makes %v", plan.Textures())
	}
	r.Settings.Picture.View = scene.Given("spare")
	if texel := draw(t, r, e, request).Probe.Texel; texel.Texture != "spare" || texel.Values[0] != 0.25 {
		t.Errorf("the probe reads %+v", texel)
	}
}

func TestShadowPassesKeepCascadesApart(t *testing.T) {
	// The first pass numbers the cascades. The second looks past each one's edge, and at the map under itself.
	e := loadText(t, `
		#pragma pass(numbered, shadow)
		#pragma pass(wrong)
		vec4 numbered(vec2 uv, int cascade) { return vec4(cascade, shadowDepth(uv, cascade), thisPixel.x, targetSize.x); }
		vec4 wrong(vec2 uv) {
			int cascade = thisPixel.y % cascadeCount();
			vec2 center = (vec2(thisPixel) + 0.5) / shadowMapSize();
			vec4 want = vec4(cascade, shadowDepth(center, cascade), thisPixel.x, shadowMapSize());
			return vec4(distance(numberedAt(center, cascade), want) + abs(numberedAt(2.0 * uv - 0.5, cascade).r - want.r));
		}`+plainEffect, Options{})
	size := image.Pt(64, 64)
	r := newReader(t, newRenderer(t, "courtyard"), e, "wrong", size)
	r.Settings.Shadows.Size = scene.Given(64)
	for _, light := range []passes.LightType{passes.Sun, passes.SpotLight, passes.PointLight} {
		r.Settings.Effects.Light.Type = light
		expectTexels(t, r.next(), size, 0, 1e-5, func(int, int) float64 { return 0 })
	}
}

func TestAShadowPassIsDrawnAgainOnlyWhenItsInputsChange(t *testing.T) {
	e := loadText(t, `
		#pragma slider(gain, 1, 0, 2)
		#pragma pass(copy, shadow, rg32f)
		vec4 copy(vec2 uv, int cascade) { return vec4(time, gain * shadowDepth(uv, cascade), 0, 0); }
		vec4 effect(vec2 uv) { return copyAt(uv, 0); }`, Options{})
	// With its use of the time hidden from the frame, the pass records when it was last drawn.
	delete(e.stages[0].reads, "camera.time")
	r := newReader(t, newRenderer(t, "courtyard"), e, "copy", small)
	r.Settings.Shadows.Size, r.Settings.Effects.Light.Type = scene.Given(64), passes.SpotLight
	r.Settings.Camera.Eye = scene.Given(mgl64.Vec3{3, 4, 9})
	r.Settings.Effects.Light.Position, r.Settings.Light = scene.Given(mgl64.Vec3{0, 8, 0}), scene.Given(mgl64.Vec3{0, 1, 0})
	for _, step := range []struct {
		name   string
		change func()
		drawn  bool
	}{
		{"the first frame", func() {}, true},
		{"nothing", func() {}, false},
		{"the camera", func() { r.Settings.Camera.Eye.Value[0]++ }, false},
		{"the light", func() { r.Settings.Effects.Light.Position.Value[0]++ }, true},
		{"a slider", func() { must(t, e.set("gain=2")) }, true},
		{"nothing again", func() {}, false},
	} {
		step.change()
		r.Settings.Time++
		if drawn := r.next().At(0, 0, 0) == r.Settings.Time; drawn != step.drawn {
			t.Errorf("after %s, drawn is %v", step.name, drawn)
		}
	}
}

func TestPassesPastTheMemoryLimitAreRefused(t *testing.T) {
	e := loadText(t, "\n#pragma pass(huge, 4)\nvec4 huge(vec2 uv) { return hugeBefore(uv); }\nvec4 effect(vec2 uv) { return hugeAt(uv); }", Options{})
	r := newRenderer(t, "cube")
	must(t, r.SetEffects(e.Effect()))
	err := r.Prepare(render.Request{Size: image.Pt(2048, 2049), Picture: true})
	if _, ok := errors.AsType[CompileError](err); !ok || !strings.Contains(err.Error(), "test.glsl:2: pass huge: ") {
		t.Errorf("got %T %v", err, err)
	}
}
