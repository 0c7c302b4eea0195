package render_test

import (
	"image"
	"math"
	"slices"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/passes"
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
	mustSetScene(t, r, s)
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
	tracer := newTracer(t, result.Shot.Scene, result.Shot.Time)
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
		if n := normals.Values[3*i:]; math.Abs(toLight.Dot(vectors.Widen(mgl32.Vec3(n)))) > 1e-3 {
			total[int(lit)]++
			if (result.Shadow.Values[i] > 0.5) == (lit == 1) {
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
	r := newWatchedRenderer(t, courtyard, "shadow", 0)
	for name, change := range map[string]func(*render.Settings){
		"default":           func(*render.Settings) {},
		"reversed infinite": func(s *render.Settings) { s.Depth.ReverseZ, s.Camera.Far = true, scene.Given(math.Inf(1)) },
		"infinite d24s8":    func(s *render.Settings) { s.Depth.Format, s.Camera.Far = gputest.D24S8(), scene.Given(math.Inf(1)) },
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
	r := newWatchedRenderer(t, shadowFloor(), "shadow", 0)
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

// shadowBall is a unit sphere, 48 facets around.
func shadowBall() *scene.Mesh {
	ball := hills(49)
	for i, uv := range ball.UVs {
		ball.Positions[i] = mgl32.SphericalToCartesian(1, math.Pi*uv[0], 2*math.Pi*uv[1])
	}
	return ball
}

func TestLightDoesNotCreepRoundABall(t *testing.T) {
	const side = 96
	stage := sceneOf(shadowBall(), mgl32.Ident4())
	stage.Instances = append(stage.Instances, shadowSheet(-2, -20, 20, 20)) // it makes the texels larger than the pixels
	r := newWatchedRenderer(t, stage, "shadow", 0)
	s := resetShadows(t, r, stage)
	lookDownAt(s, 0, 0, 2)
	s.Camera.Eye, s.Camera.Far = scene.Given(mgl64.Vec3{0, 2, 0}), scene.Given(5.0)
	s.Light, s.Shadows.Cascades = scene.Given(mgl64.Vec3{1, 0, 0}), 1
	got := renderShadow(t, r, side, side)
	for i, lit := range got.Values {
		// x is the cosine between the ball's normal and the light. A facet spans 0.13 of it.
		x, y := 2*(float64(i%side)+0.5)/side-1, 2*(float64(i/side)+0.5)/side-1
		if math.Hypot(x, y) < 0.7 && (x < -0.13 && lit > 0.2 || x > 0.26 && lit < 0.8) {
			t.Fatalf("at %.2f, %.2f the ball reads %g", x, y, lit)
		}
	}
}

func TestEachShadowBiasCuresAcneAlone(t *testing.T) {
	r := newWatchedRenderer(t, shadowFloor(), "shadow", 0)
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
	r := newWatchedRenderer(t, shadowFloor(), "shadow", 0)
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
			if want := 1 - discBeyond((float64(x)-23.5)*pixel/radius); math.Abs(mean-want) > 0.06 {
				t.Errorf("edge at height %g, column %d: got %.3f, want %.3f", height, x, mean, want)
			}
		}
	}
}

func TestShadowSurvivesDegenerateViews(t *testing.T) {
	r := newWatchedRenderer(t, shadowFloor(), "shadow", 0)
	point := &scene.Scene{Instances: []scene.Instance{{Transform: mgl32.Ident4(), Mesh: &scene.Mesh{Shape: scene.Points, Positions: []mgl32.Vec3{{1, 2, 3}}}}}}
	away := scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 90, 0}), Target: scene.Given(mgl64.Vec3{0, 99, 1})}
	for name, c := range map[string]struct {
		scene   *scene.Scene
		camera  scene.Framing
		light   mgl64.Vec3
		darkest float32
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
			darkest := c.darkest
			if side == 1 { // so large a pixel, a little out of place, sinks under the floor
				darkest = gputest.Tolerance(darkest, 0, gputest.CoarseVertices)
			}
			if values := renderShadow(t, r, side, side).Values; slices.Min(values) < darkest {
				t.Errorf("%s at %d×%[2]d: got %v, want all from %g to 1", name, side, values, darkest)
			}
		}
	}
}
