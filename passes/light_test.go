package passes_test

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// A shadowRig draws a scene's shadows from the passes alone. Change its fields, and then declare and draw.
type shadowRig struct {
	passes.Shot
	settings passes.ShadowSettings
	fitDepth bool

	device   *gpu.Device
	runner   *graph.Runner
	meshes   *passes.Meshes
	cascades *passes.Cascades
	shadow   scene.Map
}

func newShadowRig(t *testing.T) *shadowRig {
	t.Helper()
	device := gputest.Open(t)
	r := &shadowRig{device: device, runner: graph.NewRunner(device)}
	t.Cleanup(func() {
		r.runner.Release()
		r.meshes.Release()
	})
	return r
}

func require(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// show starts afresh with a scene, under the sun.
func (r *shadowRig) show(t *testing.T, s *scene.Scene, framing scene.Framing) {
	t.Helper()
	if s != r.Scene {
		meshes, err := passes.NewMeshes(r.device, s)
		require(t, err)
		r.meshes.Release()
		r.meshes = meshes
	}
	camera, err := framing.Or(s.Framing).Fit(s.Bounds(), 4.0/3)
	require(t, err)
	r.Shot = passes.Shot{View: scene.View{Camera: camera, Width: 96, Height: 72}, Scene: s, Bounds: s.Bounds(), ToLight: mgl64.Vec3{-0.45, 0.8, 0.4}.Normalize()}
	r.settings, r.fitDepth = passes.DefaultShadowSettings(), false
	r.settings.Size = scene.Given(512)
}

func (r *shadowRig) declare(t *testing.T) {
	t.Helper()
	g := graph.New(image.Pt(r.Width, r.Height))
	depth := passes.Depth{Texture: g.NewTexture("depth", graph.TextureDesc{Format: gpu.D32}), Shot: &r.Shot}
	passes.Opaque(g, "opaque", r.meshes, passes.OpaqueTargets{Depth: depth}, &passes.DepthSettings{Test: true, Write: true, ReverseZ: r.ReverseZ})
	if r.fitDepth {
		r.cascades = passes.DepthFittedShadowMap(g, r.meshes, depth, &r.settings)
	} else {
		r.cascades = passes.ShadowMap(g, r.meshes, &r.Shot, &r.settings)
	}
	g.Download("read", passes.Shadow(g, depth, passes.Normals(g, depth), r.cascades), func(texels graph.Texels) {
		r.shadow = scene.Map{Width: r.Width, Height: r.Height, Channels: 1, Values: make([]float32, r.Width*r.Height)}
		for i := range r.shadow.Values {
			r.shadow.Values[i] = float32(texels.Format.Value(texels.Data, i, 0))
		}
	})
	plan, err := g.Compile()
	require(t, err)
	require(t, r.runner.Load(plan))
}

func (r *shadowRig) draw(t *testing.T) scene.Map {
	t.Helper()
	cmd, err := r.device.Begin()
	require(t, err)
	require(t, r.runner.Draw(cmd, nil))
	require(t, r.runner.Finish())
	if i := slices.IndexFunc(r.shadow.Values, func(v float32) bool { return !(v >= 0 && v <= 1) }); i >= 0 {
		t.Fatalf("pixel %d reads %g", i, r.shadow.Values[i])
	}
	return r.shadow
}

func (r *shadowRig) render(t *testing.T) scene.Map {
	t.Helper()
	r.declare(t)
	return r.draw(t)
}

// trace returns the right shadow, and the normals.
func (r *shadowRig) trace(t *testing.T, diameter float64) (shadow, normals scene.Map) {
	t.Helper()
	tracer, err := reference.New(t.Context(), r.Scene, r.Time)
	require(t, err)
	light := reference.Light{Toward: r.ToLight, Cone: r.Light.Angle, Diameter: diameter}
	if r.Light.Type != passes.Sun {
		light.Position = scene.Given(r.Light.Position)
	}
	shadow, err = tracer.LightShadow(t.Context(), r.View, light, 32)
	require(t, err)
	normals, err = tracer.Normals(t.Context(), r.View)
	require(t, err)
	return shadow, normals
}

// checkAgainstRays holds the surfaces that face the light to the ray tracer, lit and shadowed ones separately.
func (r *shadowRig) checkAgainstRays(t *testing.T) {
	t.Helper()
	got := r.render(t)
	want, normals := r.trace(t, 0)
	tracer, err := reference.New(t.Context(), r.Scene, r.Time)
	require(t, err)
	depth, err := tracer.Depth(t.Context(), r.View)
	require(t, err)
	var total, right [2]float64
	for i, lit := range want.Values {
		toLight := r.ToLight
		if r.Light.Type != passes.Sun {
			toLight = r.Light.Position.Sub(r.Point(float64(i%r.Width)+0.5, float64(i/r.Width)+0.5, float64(depth.Values[i]))).Normalize()
		}
		normal := mgl64.Mat3FromCols(r.Axes()).Mul3x1(vectors.Widen(mgl32.Vec3(normals.Values[3*i:])))
		if normal.Dot(toLight) > 0.2 {
			total[int(lit)]++
			if (got.Values[i] > 0.5) == (lit == 1) {
				right[int(lit)]++
			}
		}
	}
	if total[0] < 100 || total[1] < 100 || right[1] < 0.98*total[1] || right[0] < 0.95*total[0] {
		t.Errorf("right in %g of %g lit pixels and %g of %g shadowed ones: want 98%% and 95%%, of 100 or more", right[1], total[1], right[0], total[0])
	}
}

func rmsDifference(a, b scene.Map) float64 {
	sum := 0.0
	for i := range a.Values {
		sum += math.Pow(float64(a.Values[i]-b.Values[i]), 2)
	}
	return math.Sqrt(sum / float64(len(a.Values)))
}

// levelSquare is centred at x, y, 0.
func levelSquare(x, y, halfSide float32) scene.Instance {
	h := halfSide
	return scene.Instance{Transform: mgl32.Translate3D(x, y, 0), Mesh: &scene.Mesh{
		Positions: []mgl32.Vec3{{-h, 0, -h}, {h, 0, -h}, {h, 0, h}, {-h, 0, h}},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
	}}
}

// fromAbove looks down from a height at a square of the floor, with x to the right.
func fromAbove(x, height, side float64) scene.Framing {
	return scene.Framing{
		Eye: scene.Given(mgl64.Vec3{x, height, 0}), Target: scene.Given(mgl64.Vec3{x, 0, 0}), Up: scene.Given(mgl64.Vec3{0, 0, -1}),
		Ortho: scene.Given(side), Near: scene.Given(height / 2), Far: scene.Given(2 * height),
	}
}

func spotAt(x, y, z, angle float64) passes.Light {
	return passes.Light{Type: passes.SpotLight, Position: mgl64.Vec3{x, y, z}, Angle: angle}
}

func pointAt(x, y, z float64) passes.Light {
	return passes.Light{Type: passes.PointLight, Position: mgl64.Vec3{x, y, z}}
}

func TestEachLightMatchesRayTracing(t *testing.T) {
	r := newShadowRig(t)
	courtyard, err := scene.Builtin("courtyard")
	require(t, err)
	ortho := scene.Framing{Ortho: scene.Given(14.0), Eye: scene.Given(mgl64.Vec3{9, 14, 20})}
	for name, c := range map[string]struct {
		light   passes.Light
		framing scene.Framing
		change  func()
	}{
		"spot":               {light: spotAt(-4, 8, 4, 60)},
		"wide spot reversed": {light: spotAt(-2, 4, 2, 130), change: func() { r.ReverseZ = true }},
		"spot ortho hard":    {light: spotAt(-4, 8, 4, 70), framing: ortho, change: func() { r.settings.Filter = passes.HardShadows }},
		"point":              {light: pointAt(-1, 3, 1)},
		"point ortho d16":    {light: pointAt(2, 4, -1), framing: ortho, change: func() { r.settings.Format, r.ReverseZ = gpu.D16, true }},
		"point pcss":         {light: pointAt(-1, 3, 1), change: func() { r.settings.Filter = passes.PCSS }},
		"distant point":      {light: pointAt(-450, 450, 450), change: func() { r.settings.Size = scene.Given(2048) }},
		"very distant spot":  {light: spotAt(-0.45e12, 0.8e12, 0.4e12, 60), change: func() { r.settings.Size = scene.Given(2048) }},
		"depth fit":          {change: func() { r.fitDepth, r.settings.Size = true, scene.Given(1024) }},
		"depth fit ortho":    {framing: ortho, change: func() { r.fitDepth, r.ReverseZ, r.settings.Size = true, true, scene.Given(1024) }},
	} {
		t.Run(name, func(t *testing.T) {
			r.show(t, courtyard, c.framing)
			r.Light, r.settings.Size = c.light, scene.Given(1024)
			if c.change != nil {
				c.change()
			}
			r.checkAgainstRays(t)
		})
	}

	far := &scene.Scene{Origin: mgl64.Vec3{4e6, 300, -7e6}, Spin: mgl64.Vec3{0, 0.3, 0.05}, Instances: []scene.Instance{levelSquare(0, 0, 20), levelSquare(-3, 6, 8)}}
	for _, light := range []passes.Light{{}, spotAt(-9, 16, 8, 90), pointAt(-4, 12, 2)} {
		r.show(t, far, scene.Framing{})
		light.Position = light.Position.Add(far.Origin)
		r.Light, r.Time, r.fitDepth = light, 3, true
		r.checkAgainstRays(t)
	}
}

// The floor runs through five of the six faces, and no seam, corner or filter may mark it.
func TestOpenFloorIsEvenlyLitByAPointLight(t *testing.T) {
	r := newShadowRig(t)
	floor := &scene.Scene{Instances: []scene.Instance{levelSquare(0, 0, 10)}}
	for _, filter := range []passes.ShadowFilter{passes.HardShadows, passes.PCF, passes.PCSS} {
		r.show(t, floor, fromAbove(0, 1, 14))
		r.settings.Filter, r.Light = filter, pointAt(0, 0, 0)
		r.declare(t)
		for _, position := range []mgl64.Vec3{{0, 2, 0}, {1.3, 0.4, -2}, {-14, 5, 3}} {
			r.Light.Position, r.Light.Diameter = position, 0.3
			if darkest := slices.Min(r.draw(t).Values); darkest < 0.98 {
				t.Errorf("filter %d, light at %v: a pixel reads %g", filter, position, darkest)
			}
		}
	}
}

// The shadow of a roof's edge lies along the seam between the downward face and the +x face.
func TestPenumbraCrossesASeamSmoothly(t *testing.T) {
	r := newShadowRig(t)
	r.show(t, &scene.Scene{Instances: []scene.Instance{levelSquare(0, 0, 10), levelSquare(5, 2, 3)}}, fromAbove(4, 1, 0.6))
	r.settings.Filter, r.Light = passes.PCSS, pointAt(0, 4, 0)
	r.Light.Diameter = 0.3
	got := r.render(t)
	want, _ := r.trace(t, r.Light.Diameter)
	for x := range got.Width {
		difference := 0.0
		for y := range got.Height {
			difference += float64(got.At(x, y, 0)-want.At(x, y, 0)) / float64(got.Height)
		}
		if math.Abs(difference) > 0.05 {
			t.Errorf("column %d differs from ray tracing by %.3f", x, difference)
		}
	}
}

func TestSpotLightsACircle(t *testing.T) {
	r := newShadowRig(t)
	r.show(t, &scene.Scene{Instances: []scene.Instance{levelSquare(0, 0, 50)}}, scene.Framing{})
	for _, angle := range []float64{0.01, 60, 170} {
		radius := 2 * math.Tan(mgl64.DegToRad(angle)/2)
		r.show(t, r.Scene, fromAbove(0, 1, 3*radius))
		r.Light, r.ToLight = spotAt(0, 2, 0, angle), mgl64.Vec3{0, 1, 0}
		for i, lit := range r.render(t).Values {
			// The circle is 24 pixels in radius.
			if out := math.Hypot(float64(i%96)-47.5, float64(i/96)-35.5); out < 23 && lit < 0.98 || out > 24.5 && lit != 0 {
				t.Fatalf("with a cone of %g°, the floor %.1f pixels from the axis reads %g", angle, out, lit)
			}
		}
	}
}

func TestAwkwardlyPlacedLights(t *testing.T) {
	r := newShadowRig(t)
	cube, err := scene.Builtin("cube")
	require(t, err)
	for _, light := range []passes.Light{spotAt(0, 0, 0, 100), pointAt(0, 0, 0)} {
		r.show(t, cube, scene.Framing{})
		r.Light, r.ToLight, r.settings.Filter = light, r.Eye.Sub(r.Target).Normalize(), passes.PCSS
		r.declare(t)
		for name, position := range map[string]mgl64.Vec3{
			"inside the cube": {0.1, 0, 0.2}, "at the eye": r.Eye, "behind the cube": r.Eye.Mul(-1), "at 1e300": r.Eye.Mul(1e300),
		} {
			r.Light.Position, r.Light.Diameter = position, 0.02
			want, _ := r.trace(t, 0)
			wrong := 0
			for i, lit := range r.draw(t).Values {
				if math.Abs(float64(lit-want.Values[i])) > 0.5 {
					wrong++
				}
			}
			// On the cube's outline, depth gives no normal to say which side is lit.
			if wrong > len(want.Values)/100 {
				t.Errorf("light type %d %s: %d pixels are wrong", light.Type, name, wrong)
			}
		}
		r.show(t, &scene.Scene{}, scene.Framing{})
		r.Light = light
		if darkest := slices.Min(r.render(t).Values); darkest != 1 {
			t.Errorf("light type %d: an empty scene reads %g", light.Type, darkest)
		}
	}
}

func TestDepthFitSharpensACloseView(t *testing.T) {
	r := newShadowRig(t)
	stage := &scene.Scene{Instances: []scene.Instance{levelSquare(0, 0, 100), levelSquare(0, 2, 0.4)}}
	r.show(t, stage, scene.Framing{Eye: scene.Given(mgl64.Vec3{0.5, 1.5, 1}), Target: scene.Given(mgl64.Vec3{}), Far: scene.Given(500.0)})
	r.ToLight = mgl64.Vec3{0, 1, 0}
	want, _ := r.trace(t, 0)
	byView := rmsDifference(r.render(t), want)
	r.fitDepth = true
	if byDepth := rmsDifference(r.render(t), want); byDepth > byView/3 {
		t.Errorf("the RMS error is %.3f when fitted to depth and %.3f when fitted to the view: want a third or less", byDepth, byView)
	}
}

func TestMovingCameraKeepsTheMapAndLeavesNoTrace(t *testing.T) {
	const frames = 40
	r := newShadowRig(t)
	courtyard, err := scene.Builtin("courtyard")
	require(t, err)
	for name, c := range map[string]struct {
		light    passes.Light
		fitDepth bool
		most     uint64
	}{"sun": {most: frames / 4}, "point": {light: pointAt(-1, 3, 1), most: 1}, "depth fit": {fitDepth: true, most: frames}} {
		r.show(t, courtyard, scene.Framing{})
		r.Light, r.fitDepth, r.settings.Size, r.Width, r.Height = c.light, c.fitDepth, scene.Given(128), 32, 24
		r.declare(t)
		for range frames {
			r.Eye = r.Target.Add(mgl64.Rotate3DY(mgl64.DegToRad(0.25)).Mul3x1(r.Eye.Sub(r.Target)))
			r.draw(t)
		}
		last := r.draw(t)
		if drawn := r.cascades.Version(); drawn > c.most {
			t.Errorf("%s: the map was drawn in %d frames, want at most %d", name, drawn, c.most)
		}
		if !slices.Equal(last.Values, r.render(t).Values) {
			t.Errorf("%s: the last frame differs from the same view drawn afresh", name)
		}
	}
}
