package render_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// shadowSheet is a level rectangle at height y.
func shadowSheet(y, left, right, halfLength float32) scene.Instance {
	return scene.Instance{Transform: mgl32.Ident4(), Mesh: &scene.Mesh{
		Positions: []mgl32.Vec3{{left, y, -halfLength}, {right, y, -halfLength}, {right, y, halfLength}, {left, y, halfLength}},
		Indices:   []uint32{0, 1, 2, 0, 2, 3},
	}}
}

func shadowFloor(above ...scene.Instance) *scene.Scene {
	return &scene.Scene{Instances: append(above, shadowSheet(0, -20, 20, 20))}
}

// resetShadows shows a scene with the default settings, but for a map that suits a small picture.
func resetShadows(t *testing.T, r *render.Renderer, s *scene.Scene) *render.Settings {
	t.Helper()
	if err := r.SetScene(s); err != nil {
		t.Fatal(err)
	}
	r.Settings = render.DefaultSettings()
	r.Settings.Shadows.Size = scene.Given(512)
	return &r.Settings
}

// lookDownAt aims an orthographic camera from a height of 1, with x to the right.
func lookDownAt(s *render.Settings, x, z, height float64) {
	s.Camera = scene.Framing{
		Eye: scene.Given(mgl64.Vec3{x, 1, z}), Target: scene.Given(mgl64.Vec3{x, 0, z}), Up: scene.Given(mgl64.Vec3{0, 0, -1}),
		Ortho: scene.Given(height), Near: scene.Given(0.5), Far: scene.Given(2.0),
	}
}

func renderShadow(t *testing.T, r *render.Renderer, width, height int) scene.Map {
	t.Helper()
	return mustRender(t, r, render.Request{Size: image.Pt(width, height), Shadow: true}).Shadow
}

// checkShadowAgainstRays holds a frame to the ray tracer, in lit and in shadowed pixels separately.
func checkShadowAgainstRays(t *testing.T, r *render.Renderer) {
	t.Helper()
	result := mustRender(t, r, render.Request{Size: image.Pt(128, 96), Shadow: true})
	tracer, err := reference.New(t.Context(), result.Shot.Scene, result.Shot.Time)
	if err != nil {
		t.Fatal(err)
	}
	want, err := tracer.Shadow(t.Context(), result.Shot.View, result.Shot.ToLight)
	if err != nil {
		t.Fatal(err)
	}
	normals, err := tracer.Normals(t.Context(), result.Shot.View)
	if err != nil {
		t.Fatal(err)
	}
	toLight := mgl64.TransformNormal(result.Shot.ToLight, result.Shot.ViewMatrix(mgl64.Vec3{}))
	var total, right [2]float64
	for i, lit := range want.Values {
		// The background has no normal, and a surface edge-on to the sun has no right answer.
		if n := normals.Values[3*i:]; math.Abs(toLight.Dot(mgl64.Vec3{float64(n[0]), float64(n[1]), float64(n[2])})) > 1e-3 {
			if total[int(lit)]++; (result.Shadow.Values[i] > 0.5) == (lit == 1) {
				right[int(lit)]++
			}
		}
	}
	dark, lit := right[0]/total[0], right[1]/total[1]
	t.Logf("right in %.2f%% of %g lit pixels and %.2f%% of %g shadowed ones", 100*lit, total[1], 100*dark, total[0])
	// Bias errs towards light, and these pixels include surfaces that the sun only grazes.
	if !(lit >= 0.98 && dark >= 0.93) {
		t.Error("want 98% and 93%")
	}
}

func TestShadowsMatchRayTracing(t *testing.T) {
	courtyard := builtin(t, "courtyard")
	r := newRenderer(t, courtyard)
	for name, change := range map[string]func(*render.Settings){
		"default":           func(*render.Settings) {},
		"reversed infinite": func(s *render.Settings) { s.Depth.ReverseZ, s.Camera.Far = true, scene.Given(math.Inf(1)) },
		"infinite d24s8":    func(s *render.Settings) { s.Depth.Format, s.Camera.Far = gpu.D24S8, scene.Given(math.Inf(1)) },
		"d16":               func(s *render.Settings) { s.Depth.Format, s.Camera.Near = gpu.D16, scene.Given(0.5) },
		"msaa lens shift":   func(s *render.Settings) { s.Depth.Samples, s.Camera.Shift = 4, scene.Given(mgl64.Vec2{0.3, -0.2}) },
		"ortho": func(s *render.Settings) {
			s.Camera.Ortho, s.Camera.Eye = scene.Given(14.0), scene.Given(mgl64.Vec3{9, 14, 20})
		},
		"ortho reversed": func(s *render.Settings) { s.Camera.Ortho, s.Depth.ReverseZ = scene.Given(9.0), true },
		"hard d16 map":   func(s *render.Settings) { s.Shadows.Filter, s.Shadows.Format = passes.HardShadows, gpu.D16 },
		"pcss one cascade": func(s *render.Settings) {
			s.Shadows.Filter, s.Shadows.Cascades, s.Shadows.Size.Given = passes.PCSS, 1, false
		},
		"sun overhead": func(s *render.Settings) {
			s.Light, s.Camera.Eye = scene.Given(mgl64.Vec3{0, 1, 0}), scene.Given(mgl64.Vec3{2, 9, 8})
		},
	} {
		t.Run(name, func(t *testing.T) {
			r.Settings = render.DefaultSettings()
			r.Settings.Shadows.Size = scene.Given(1536)
			change(&r.Settings)
			checkShadowAgainstRays(t, r)
		})
	}
	t.Run("spinning cube", func(t *testing.T) {
		s := resetShadows(t, r, builtin(t, "cube"))
		s.Light = scene.Given(mgl64.Vec3{-1, 0.6, 0.1})
		for _, s.Time = range []float64{0, 17} {
			checkShadowAgainstRays(t, r)
		}
	})
	t.Run("spinning far from zero", func(t *testing.T) {
		far := shadowFloor(shadowSheet(6, -9, 3, 9))
		far.Origin, far.Spin = mgl64.Vec3{4e6, 300, -7e6}, mgl64.Vec3{0, 0.3, 0.05}
		s := resetShadows(t, r, far)
		for _, s.Time = range []float64{0, 3} {
			checkShadowAgainstRays(t, r)
		}
	})
}

func TestFlatModelHasNoShadowAcneAndIsDarkFromBehind(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	for _, filter := range []passes.ShadowFilter{passes.HardShadows, passes.PCF, passes.PCSS} {
		for _, format := range []gpu.Format{gpu.D16, gpu.D32} {
			s := resetShadows(t, r, shadowFloor())
			s.Shadows.Filter, s.Shadows.Format, s.Depth.Format = filter, format, format
			s.Camera.Eye, s.Camera.Near = scene.Given(mgl64.Vec3{3, 2, 6}), scene.Given(0.2)
			for _, light := range []mgl64.Vec3{{0, 1, 0}, {1, 1, 1}, {-1, 0.3, 0.7}, {0.2, 0.15, -1}} {
				s.Light = scene.Given(light)
				if darkest := slices.Min(renderShadow(t, r, 64, 48).Values); darkest < 0.98 {
					t.Errorf("filter %d, %s, light %v: a pixel of an open floor reads %g", filter, format, light, darkest)
				}
			}
			lookDownAt(s, 0, 0, 4)
			s.Light = scene.Given(mgl64.Vec3{1, -0.3, 0})
			if lightest := slices.Max(renderShadow(t, r, 64, 48).Values); lightest != 0 {
				t.Errorf("filter %d, %s: a floor lit from below reads %g", filter, format, lightest)
			}
		}
	}
}

func TestEachShadowBiasCuresAcneAlone(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	lookDownAt(resetShadows(t, r, shadowFloor()), 0, 0, 4)
	s := &r.Settings.Shadows
	for _, biases := range [][3]float64{{}, {3, 0, 0}, {0, 3, 0}, {0, 0, 3}} {
		s.Bias, s.SlopeBias, s.NormalBias = biases[0], biases[1], biases[2]
		if darkest := slices.Min(renderShadow(t, r, 64, 48).Values); (darkest < 0.9) != (biases == [3]float64{}) {
			t.Errorf("with biases %v the darkest pixel reads %g", biases, darkest)
		}
	}
}

func TestSoftShadowIsTheShareOfTheSunInSight(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	for _, height := range []float32{1.5, 3.5} {
		s := resetShadows(t, r, shadowFloor(shadowSheet(height, -20, 0, 20)))
		s.Shadows.Filter, s.Shadows.SunSize, s.Shadows.Cascades, s.Light = passes.PCSS, 1.5, 1, scene.Given(mgl64.Vec3{0, 1, 0})
		s.Shadows.Size = scene.Given(1024)
		const pixel = 0.004
		lookDownAt(s, 0, 0, 16*pixel)
		got := renderShadow(t, r, 48, 16)
		radius := float64(height) * math.Tan(mgl64.DegToRad(0.75))
		for x := range got.Width {
			mean := 0.0
			for y := range got.Height {
				mean += float64(got.At(x, y, 0)) / float64(got.Height)
			}
			// The area of a unit disc on one side of a chord at d from its centre.
			d := mgl64.Clamp((float64(x)-23.5)*pixel/radius, -1, 1)
			if want := 0.5 + (d*math.Sqrt(1-d*d)+math.Asin(d))/math.Pi; math.Abs(mean-want) > 0.06 {
				t.Errorf("edge at height %g, column %d: got %.3f, want %.3f", height, x, mean, want)
			}
		}
	}
}

func TestShadowEdgesHoldStillAsTheCameraMoves(t *testing.T) {
	stage := shadowFloor(shadowSheet(2, -1.3, -0.6, 0.4))
	r := newRenderer(t, stage)
	s := resetShadows(t, r, stage)
	// Texels larger than pixels make any slide of the grid plain.
	s.Shadows.Size, s.Light = scene.Given(64), scene.Given(mgl64.Vec3{-0.45, 1, 0.1})
	const side, pixel = 64, 1.0 / 32
	lookDownAt(s, 0, 0, side*pixel)
	first := renderShadow(t, r, side, side)
	if slices.Min(first.Values) != 0 || slices.Max(first.Values) != 1 {
		t.Fatal("the shadow's edge is not in view")
	}
	for _, by := range []int{1, 4, 11} {
		lookDownAt(s, float64(by)*pixel, float64(by)*pixel, side*pixel)
		moved := renderShadow(t, r, side, side)
		for i := range (side - by) * (side - by) {
			x, y := i%(side-by), i/(side-by)
			if got, want := moved.At(x, y, 0), first.At(x+by, y+by, 0); math.Abs(float64(got-want)) > 0.01 {
				t.Fatalf("after a move of %d pixels, %d,%d reads %g and not %g", by, x, y, got, want)
			}
		}
	}
}

// Each case takes the roof's triangles away behind the renderer's back, so its
// shadow goes exactly when the map is drawn again.
func TestShadowMapIsRedrawnOnlyOnChange(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	for _, c := range []struct {
		name    string
		spin    float64
		change  func(*render.Settings)
		redrawn bool
	}{
		{"nothing", 1, func(*render.Settings) {}, false},
		{"time in a still scene", 0, func(s *render.Settings) { s.Time++ }, false},
		{"constant bias", 0, func(s *render.Settings) { s.Shadows.Bias++ }, false},
		{"camera within a texel", 0, func(s *render.Settings) { lookDownAt(s, 1e-6, 0, 1) }, false},
		{"camera", 0, func(s *render.Settings) { lookDownAt(s, 1, 0, 1) }, true},
		{"light", 0, func(s *render.Settings) { s.Light = scene.Given(mgl64.Vec3{0.1, 1, 0}) }, true},
		{"pose", 1, func(s *render.Settings) { s.Time++ }, true},
		{"slope bias", 0, func(s *render.Settings) { s.Shadows.SlopeBias++ }, true},
	} {
		roof := shadowSheet(2, -10, 10, 10)
		stage := shadowFloor(roof)
		stage.Spin = mgl64.Vec3{0, c.spin, 0}
		s := resetShadows(t, r, stage)
		s.Light, s.Shadows.Size = scene.Given(mgl64.Vec3{0.2, 1, 0}), scene.Given(64)
		lookDownAt(s, 0, 0, 1)
		if got := renderShadow(t, r, 1, 1).Values[0]; got != 0 {
			t.Fatalf("%s: the floor under the roof reads %g", c.name, got)
		}
		roof.Mesh.Indices = roof.Mesh.Indices[:0]
		c.change(s)
		if redrawn := renderShadow(t, r, 1, 1).Values[0] > 0.5; redrawn != c.redrawn {
			t.Errorf("after a change of %s, redrawn is %t", c.name, redrawn)
		}
	}
}

func TestShadowMapReadsAsDistanceAlongTheLight(t *testing.T) {
	stage := shadowFloor(shadowSheet(3, -5, 5, 5))
	r := newRenderer(t, stage)
	s := resetShadows(t, r, stage)
	s.Picture.View, s.Light, s.Depth.ReverseZ = scene.Given("shadow-map"), scene.Given(mgl64.Vec3{0, 1, 0}), true
	s.Shadows.Cascades, s.Shadows.Size = 1, scene.Given(128)
	probe := func(x int) render.Probe {
		return mustRender(t, r, render.Request{Size: image.Pt(128, 128), Picture: true, Probe: scene.Given(image.Pt(x, 64))}).Probe
	}
	if roof, floor, outside := probe(64), probe(25), probe(0); math.Abs(floor.Z-roof.Z-3) > 1e-4 || !outside.Background {
		t.Errorf("the roof is at %g and the floor at %g, want them 3 apart; the border is %+v", roof.Z, floor.Z, outside.Reading)
	}
}

func TestShadowTintRunsFromNearToFar(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	s := resetShadows(t, r, shadowFloor())
	s.Shadows.On, s.Shadows.Tint = true, true
	s.Camera.Eye, s.Camera.Target = scene.Given(mgl64.Vec3{0, 1, 19}), scene.Given(mgl64.Vec3{0, 0.5, 16})
	result := mustRender(t, r, render.Request{Size: image.Pt(9, 200), Picture: true, Depth: true})
	var strongest []int
	for y := 199; result.Depth.At(4, y, 0) > 0; y-- {
		c := result.Picture.RGBAAt(4, y)
		channels := []uint8{c.R, c.G, c.B}
		strongest = append(strongest, slices.Index(channels, slices.Max(channels)))
	}
	if got := fmt.Sprint(slices.Compact(strongest)); !strings.HasPrefix(got, "[0 1 2") {
		t.Errorf("the strongest channels from near to far are %s, want red, green and then blue", got)
	}
}

func TestShadowRefusesWhatTheDeviceLacks(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	r.Settings.Shadows.Size = scene.Given(1 << 20)
	if _, err := r.Render(render.Request{Size: image.Pt(1, 1), Shadow: true}); err == nil || !strings.Contains(err.Error(), "--shadow-size") {
		t.Errorf("a huge map gave %v", err)
	}
	// Sizes are checked first, so this device, which has no formats, shows that the default one fits.
	defaults := passes.DefaultShadowSettings()
	if err := defaults.Check(&gpu.Adapter{MaxSize: 4096}); err == nil || !strings.HasPrefix(err.Error(), "--shadow-format") {
		t.Errorf("a small device with no depth format gave %v", err)
	}
}

func TestSteadyShadowFrameAllocatesNothing(t *testing.T) {
	device := gputest.Open(t)
	r, err := render.New(device, shadowFloor())
	if err != nil {
		t.Fatal(err)
	}
	defer r.Release()
	s := &r.Settings
	s.Shadows.On, s.Shadows.Size = true, scene.Given(64)
	x := 0.0
	frame := func() {
		x += 0.5
		lookDownAt(s, x, 0, 1)
		if err := r.Prepare(render.Request{Size: image.Pt(8, 8), Picture: true, DrawOnly: true}); err != nil {
			t.Fatal(err)
		}
		cmd, err := device.Begin()
		if err == nil {
			err = r.Draw(cmd, nil)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	frame()
	if allocations := testing.AllocsPerRun(10, frame); allocations != 0 {
		t.Errorf("a frame with a moving camera made %g allocations", allocations)
	}
}

// The exported map turns NaN into 1, so this reads the texture itself.
func TestShadowSurvivesDegenerateViews(t *testing.T) {
	r := newRenderer(t, shadowFloor())
	var values []float64
	if err := r.SetExtensions(render.Extension{Declare: func(f *render.Frame) graph.Texture {
		f.Download("read-raw-shadow", f.Shadow, func(texels graph.Texels) {
			values = values[:0]
			for i := range texels.Region.Dx() * texels.Region.Dy() {
				values = append(values, texels.Format.Value(texels.Data, i, 0))
			}
		})
		return graph.Texture{}
	}}); err != nil {
		t.Fatal(err)
	}
	point := &scene.Scene{Instances: []scene.Instance{{Transform: mgl32.Ident4(), Mesh: &scene.Mesh{Shape: scene.Points, Positions: []mgl32.Vec3{{1, 2, 3}}}}}}
	away := scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 90, 0}), Target: scene.Given(mgl64.Vec3{0, 99, 1})}
	for name, c := range map[string]struct {
		scene   *scene.Scene
		camera  scene.Framing
		light   mgl64.Vec3
		darkest float64
	}{
		"empty scene":         {&scene.Scene{}, scene.Framing{}, mgl64.Vec3{0, 1, 0}, 1},
		"empty view":          {shadowFloor(), away, mgl64.Vec3{0, 1, 0}, 1},
		"open floor":          {shadowFloor(), scene.Framing{Far: scene.Given(math.Inf(1))}, mgl64.Vec3{0, 1, 0}, 1},
		"one point":           {point, scene.Framing{}, mgl64.Vec3{0, -1, 0}, 0},
		"light along a floor": {shadowFloor(), scene.Framing{}, mgl64.Vec3{1, 0, 0}, 0},
	} {
		for _, side := range []int{1, 9} {
			s := resetShadows(t, r, c.scene)
			s.Camera, s.Light, s.Shadows.Filter, s.Shadows.SunSize = c.camera, scene.Given(c.light), passes.PCSS, float64(side-1)
			mustRender(t, r, render.Request{Size: image.Pt(side, side)})
			if len(values) != side*side || !(slices.Min(values) >= c.darkest && slices.Max(values) <= 1) {
				t.Errorf("%s at %d×%[2]d: got %v, want all from %g to 1", name, side, values, c.darkest)
			}
		}
	}
}
