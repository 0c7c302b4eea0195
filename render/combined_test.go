package render_test

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// The tests in this file use several features at once.

var combinedSize = image.Pt(96, 64)

// shelves is a floor with a row of low roofs over it, which give shadows, AO and edges at many distances.
func shelves() *scene.Scene {
	var roofs []scene.Instance
	for x := float32(-8); x < 8; x += 2 {
		roofs = append(roofs, shadowSheet(0.7, x, x+1, 3))
	}
	s := shadowFloor(roofs...)
	s.Framing = scene.Framing{Eye: scene.Given(mgl64.Vec3{8, 2.5, 5}), Target: scene.Given(mgl64.Vec3{3, 0, 1})}
	return s
}

func combinedSettings() render.Settings {
	s := render.DefaultSettings()
	s.Picture.View, s.Shadows.Size = scene.Given("color"), scene.Given(256)
	return s
}

// readTexture draws a frame, and returns the texture that pick chooses or makes.
func readTexture(t *testing.T, r *render.Renderer, pick func(*render.Frame) graph.Texture) (texels graph.Texels) {
	t.Helper()
	mustExtend(t, r, render.Extension{Declare: func(f *render.Frame) graph.Texture {
		f.Download("read-texture", pick(f), func(read graph.Texels) {
			texels = read
			texels.Data = slices.Clone(read.Data)
		})
		return graph.Texture{}
	}})
	mustRender(t, r, render.Request{Size: combinedSize})
	mustExtend(t, r)
	return texels
}

func toSRGB(linear float64) float32 {
	if linear <= 0.0031308 {
		return float32(12.92 * linear)
	}
	return float32(min(1.055*math.Pow(linear, 1/2.4)-0.055, 1))
}

func expectSimilarPictures(t *testing.T, name string, got *image.RGBA, want func(x, y int) color.RGBA) {
	t.Helper()
	for i := range combinedSize.X * combinedSize.Y {
		x, y := i%combinedSize.X, i/combinedSize.X
		if colorGap(got.RGBAAt(x, y), want(x, y)) > 2 {
			t.Errorf("%s: pixel %d,%d is %v, want %v", name, x, y, got.RGBAAt(x, y), want(x, y))
			return
		}
	}
}

// Each mix of effects must give the picture that the CPU composes from the separate maps, in linear light.
func TestEveryMixOfEffectsComposesInLinearLight(t *testing.T) {
	r := newRenderer(t, shelves())
	r.Settings = combinedSettings()
	lit := readTexture(t, r, func(f *render.Frame) graph.Texture { return f.Color })
	r.Settings.Edges.On, r.Settings.Edges.Color = true, mgl64.Vec4{1, 0, 0, 0.5}
	edges := readTexture(t, r, func(f *render.Frame) graph.Texture { return textureNamed(t, f, "edges") })
	maps := mustRender(t, r, render.Request{Size: combinedSize, Shadow: true, AO: true})
	if slices.Min(maps.Shadow.Values) > 0.1 || slices.Min(maps.AO.Values) > 0.7 || slices.Max(edges.Data) == 0 {
		t.Fatal("the view lacks a shadow, a dark corner or an edge")
	}

	sunColor, skyColor, ink := [3]float64{1, 0.94, 0.82}, [3]float64{0.86, 0.93, 1}, [3]float64{1, 0, 0}
	s := &r.Settings
	s.DOF.Aperture = scene.Given(0.0) // a pinhole, which must change nothing
	for mix := range 16 {
		s.Shadows.On, s.AO.On, s.Edges.On, s.DOF.On = mix&1 != 0, mix&2 != 0, mix&4 != 0, mix&8 != 0
		name := fmt.Sprintf("shadows %t, AO %t, edges %t, lens %t", s.Shadows.On, s.AO.On, s.Edges.On, s.DOF.On)
		expectSimilarPictures(t, name, mustPicture(t, r, combinedSize), func(x, y int) color.RGBA {
			sunSeen, skySeen, inked := 1.0, 1.0, 0.0
			if s.Shadows.On {
				sunSeen = float64(maps.Shadow.At(x, y, 0))
			}
			if s.AO.On {
				skySeen = float64(maps.AO.At(x, y, 0))
			}
			if s.Edges.On {
				inked = 0.5 * edges.At(x, y, 0)
			}
			var encoded mgl32.Vec3
			for c := range encoded {
				sun, sky := lit.At(x, y, 3)*sunColor[c], (1-lit.At(x, y, 3))*skyColor[c]
				light := lit.At(x, y, c) * (sun*sunSeen + sky*skySeen) / (sun + sky)
				encoded[c] = toSRGB(light + inked*(ink[c]-light))
			}
			return shownColor(encoded)
		})
	}
}

func TestTheLensBlursTheFinishedPicture(t *testing.T) {
	r := newRenderer(t, shelves())
	r.Settings = combinedSettings()
	s := &r.Settings
	s.Shadows.On, s.Shadows.Tint, s.AO.On, s.Edges.On = true, true, true, true
	s.DOF.Focus, s.DOF.Aperture, s.DOF.MaxBlur = scene.Given(2.0), scene.Given(0.2), 0.1
	lens := s.DOF
	mustExtend(t, r, render.Extension{Declare: func(f *render.Frame) graph.Texture {
		return passes.DepthOfField(f.Graph, f.Depth, f.Color, &lens)
	}})
	blurredLast := mustPicture(t, r, combinedSize)
	mustExtend(t, r)
	s.DOF.On = true
	expectSimilarPictures(t, "the built-in lens", mustPicture(t, r, combinedSize), blurredLast.RGBAAt)
}

func TestBlurIsMeasuredInPixelHeightsWhateverTheirWidth(t *testing.T) {
	r := newLensRenderer(t)
	forEachStageCamera(t, r, func(t *testing.T) {
		for _, aspect := range []float64{0.5, 2} {
			r.Settings.Camera.PixelAspect = scene.Given(aspect)
			coc := stageTextures(t, r, stageSize, []scene.Instance{lensCard(lensRed, 7, -40, 40)}, "coc")["coc"]
			if got, want := coc.At(5, 5, 0), lensRadius(&r.Settings, 7); math.Abs(got-want) > 0.02 {
				t.Errorf("with a pixel aspect of %g the radius is %g, want %g", aspect, got, want)
			}
		}
	})
}

// worldPointShader gives each pixel's point in world space, and how far the camera's other values are from agreeing with it.
const worldPointShader = `#version 450
#include <depth.glsl>
layout(location = 0) out vec4 result;
void main() {
    vec3 view = unproject(gl_FragCoord.xy, linearDepth(thisPixel)), world = viewToWorld(view);
    result = vec4(world, distance(worldToView(world), view) + abs(distance(world, camera.position) - length(view)));
}`

func TestASceneFarFromZeroLooksAsItDoesNearZero(t *testing.T) {
	r := newRenderer(t, shelves())
	r.Settings = combinedSettings()
	s := &r.Settings
	s.Shadows.On, s.AO.On, s.Edges.On, s.DOF.On = true, true, true, true
	nearZero := mustPicture(t, r, combinedSize)

	far := shelves()
	far.Origin = mgl64.Vec3{4e6, -3e5, 2e6}
	far.Framing.Eye.Value, far.Framing.Target.Value = far.Framing.Eye.Value.Add(far.Origin), far.Framing.Target.Value.Add(far.Origin)
	mustSetScene(t, r, far)
	result := mustRender(t, r, render.Request{Size: combinedSize, Picture: true, Depth: true})
	expectSimilarPictures(t, "far from zero", result.Picture, nearZero.RGBAAt)

	shader := compiledShader(t, "world.frag", worldPointShader)
	world := readTexture(t, r, func(f *render.Frame) graph.Texture {
		return f.Fullscreen("world", shader, gpu.RGBA32F, f.Depth.Sample())
	})
	for i, z := range result.Depth.Values {
		x, y := i%combinedSize.X, i/combinedSize.X
		got := mgl64.Vec4{world.At(x, y, 0), world.At(x, y, 1), world.At(x, y, 2), world.At(x, y, 3)}
		want := result.Shot.Point(float64(x)+0.5, float64(y)+0.5, float64(z)).Sub(far.Origin).Vec4(0)
		if z > 0 && !(got.Sub(want).Len() < 1e-3) {
			t.Fatalf("a shader puts pixel %d,%d at %v, want %v", x, y, got, want)
		}
	}
}

// Small steps move some cascades by a texel and leave the others where they are.
func TestACachedShadowMapIsAlwaysWhatAFreshOneWouldBe(t *testing.T) {
	device, stage := gputest.Open(t), shelves()
	cached, fresh := mustNew(t, device, stage), mustNew(t, device, stage)
	cached.Settings = combinedSettings()
	s := &cached.Settings
	s.Shadows.Size, s.Camera = scene.Given(64), stage.Framing
	s.Camera.FOV, s.Camera.Far = scene.Given(20.0), scene.Given(12.0)
	for step := range 60 {
		switch step / 20 {
		case 0:
			s.Camera.Target.Value[2] += 0.01
		case 1:
			s.Camera.Far.Value -= 0.05
		case 2:
			s.Shadows.Split += 0.005
		}
		fresh.Settings = *s
		fresh.Settings.Light = scene.Given(mgl64.Vec3{1, 1, 1}) // another sun leaves nothing to reuse
		renderShadow(t, fresh, 48, 32)
		fresh.Settings = *s
		if !slices.Equal(renderShadow(t, cached, 48, 32).Values, renderShadow(t, fresh, 48, 32).Values) {
			t.Fatalf("after step %d the cached map gives other shadows", step)
		}
	}
}
