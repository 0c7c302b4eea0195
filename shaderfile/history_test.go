package shaderfile

import (
	"image"
	"math"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestWhatHistoryOutlasts(t *testing.T) {
	// sum counts frames by itself, and echo comes first, so it can see only sum's last frame.
	e := loadText(t, `
		#pragma slider(unused, 0, 0, 1)
		#pragma pass(echo, r16f)
		#pragma pass(sum)
		vec4 echo(vec2 uv) { return sumBefore(thisPixel); }
		vec4 sum(vec2 uv) { return vec4(sumBefore(uv).r + 1.0, echoAt(uv).r, frameIndex, stillFrames); }
		vec4 effect(vec2 uv) { return sumAt(uv); }`, Options{})
	r := newReader(t, newRenderer(t, "quads"), e, "sum", image.Pt(8, 6))
	for _, step := range []struct {
		name          string
		change        func()
		frames, still float64
	}{
		{"the first frame", func() {}, 0, 0},
		{"nothing", func() {}, 1, 1},
		{"another view", func() { r.Settings.Picture.View = scene.Given("normals") }, 2, 2},
		{"the camera", func() { r.Settings.Camera.Eye = scene.Given(mgl64.Vec3{1, 2, 9}) }, 3, 0},
		{"time, in a scene that does not spin", func() { r.Settings.Time++ }, 4, 1},
		{"the light", func() { r.Settings.Light = scene.Given(mgl64.Vec3{1, 1, 0}) }, 5, 0},
		{"a slider", func() { must(t, e.set("unused=1")) }, 0, 0},
		{"nothing again", func() {}, 1, 1},
		{"the size", func() { r.size.X++ }, 0, 0},
		{"nothing at the new size", func() {}, 1, 1},
		{"the scene", func() { must(t, r.SetScene(ramp())) }, 0, 0},
	} {
		step.change()
		got := r.next()
		for channel, want := range []float64{step.frames + 1, step.frames, step.frames, step.still} {
			if have := got.At(5, 3, channel); have != want {
				t.Errorf("after %s, channel %d is %g, want %g", step.name, channel, have, want)
			}
		}
	}
}

func TestPreviousUVFollowsTheCamera(t *testing.T) {
	e := loadText(t, "#pragma pass(was)\nvec4 was(vec2 uv) { return previousUV(viewPosition(uv)).xyxy; }"+plainEffect, Options{})
	size := image.Pt(12, 8)
	r := newReader(t, newRenderer(t, "cube"), e, "was", size)
	must(t, r.SetScene(ramp()))
	for _, ortho := range []scene.Optional[float64]{{}, scene.Given(4.0)} {
		r.Settings.Camera = scene.Framing{Eye: scene.Given(mgl64.Vec3{1, 3, 4}), Target: scene.Given(mgl64.Vec3{}), Ortho: ortho}
		r.next()
		before := r.Result().Shot.View
		r.Settings.Camera.Eye.Value, r.Settings.Camera.Target.Value = mgl64.Vec3{0.5, 3.5, 4}, mgl64.Vec3{0.3, 0, 0}
		got := r.next()
		for i := range size.X * size.Y {
			// The ray through that place in the last frame must meet the ramp where this pixel's does now.
			x, y := i%size.X, i/size.X
			now := onRamp(r.Result().Shot.View, float64(x)+0.5, float64(y)+0.5)
			then := onRamp(before, got.At(x, y, 0)*float64(size.X), got.At(x, y, 1)*float64(size.Y))
			if miss := now.world.Sub(then.world).Len(); !(miss < 0.01) {
				t.Fatalf("ortho %v: pixel %d,%d shows %.3f, and its last place showed %.3f", ortho, x, y, now.world, then.world)
			}
		}
	}
}

func TestANaNInHistoryIsCountedUntilTheShaderIsMended(t *testing.T) {
	const text = `
		#pragma slider(zero, 0, 0, 1)
		#pragma pass(mean)
		vec4 mean(vec2 uv) { return meanBefore(uv) + (frameIndex == 0 && thisPixel.x == 2 ? zero / (2.0 * zero) : 0.0); }
		vec4 effect(vec2 uv) { return vec4(isnan(meanAt(uv))); }`
	r, size := newRenderer(t, "cube"), image.Pt(8, 6)
	broken := loadText(t, text, Options{})
	history := newReader(t, r, broken, "mean", size)
	history.next()
	if got := history.next(); !math.IsNaN(got.At(2, 0, 0)) || !strings.Contains(broken.NonFinite(), "6 pixels are NaN or infinite in the history of the pass mean") {
		t.Errorf("the second frame holds %g, and the message is %q", got.At(2, 0, 0), broken.NonFinite())
	}
	mended := loadText(t, strings.Replace(text, "2.0 * zero", "1.0 + zero", 1), Options{})
	expectTexels(t, newReader(t, r, mended, "mean", size).next(), size, 0, 0, func(int, int) float64 { return 0 })
	if mended.NonFinite() != "" {
		t.Error(mended.NonFinite())
	}
}

func TestOnlyAShaderWithHistoryKeepsTheWindowAwake(t *testing.T) {
	r, request := newRenderer(t, "quads"), render.Request{Size: image.Pt(4, 4), Picture: true}
	for expression, want := range map[string]int{"uv.x": 1, "stillFrames": settlingFrames} {
		effect := loadText(t, "vec4 effect(vec2 uv) { return vec4("+expression+"); }", Options{}).Effect()
		must(t, r.SetEffects(effect))
		frames := 0
		for awake := true; awake && frames <= settlingFrames; awake = effect.Unsettled() {
			_, err := r.Render(request)
			must(t, err)
			frames++
		}
		if frames != want {
			t.Errorf("%s: settled after %d frames, want %d", expression, frames, want)
		}
	}
}
