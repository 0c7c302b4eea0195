package render_test

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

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
	r := mustNew(t, device, shadowFloor())
	s := &r.Settings
	s.Shadows.On, s.Shadows.Size = true, scene.Given(64)
	x := 0.0
	frame := func() {
		x += 0.5
		lookDownAt(s, x, 0, 1)
		drawWithoutWaiting(t, device, r, render.Request{Size: image.Pt(8, 8), Picture: true, DrawOnly: true})
	}
	frame()
	if allocations := testing.AllocsPerRun(10, frame); allocations != 0 {
		t.Errorf("a frame with a moving camera made %g allocations", allocations)
	}
}
