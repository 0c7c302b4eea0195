package render_test

import (
	"image"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestProbeReadingsAndDistanceAgainstClosedForms(t *testing.T) {
	// Pixel 1,0 looks along (−1.25, 0.75, −1). At z = 4, depth is (1 − 1/4) / (1 − 1/9) = 27/32.
	chart, at := bandChart{bands: 2, near: 1, far: 9}, image.Pt(1, 0)
	origin := mgl64.Vec3{5e6, 0, 100}
	wall := chart.steps(4)
	wall.Origin, wall.Framing.Eye.Value, wall.Framing.Target.Value = origin, origin, origin.Sub(mgl64.Vec3{0, 0, 1})
	r := newRenderer(t, wall)
	for _, c := range []struct {
		format          gpu.Format
		reversed        bool
		stored, quantum float64
		code            uint32
	}{
		{gpu.D16, false, 27.0 / 32, 1.0 / 65535, 55295},
		{gpu.D32, false, 27.0 / 32, 0x1p-24, 0x3F580000},
		{gpu.D32, true, 5.0 / 32, 0x1p-26, 0x3E200000},
	} {
		r.Settings.Depth.Format, r.Settings.Depth.ReverseZ = c.format, c.reversed
		result := mustRender(t, r, render.Request{Size: chart.size(), Probe: scene.Given(at), Distance: true})
		p, step, ray := result.Probe, c.quantum*16*8/9, mgl64.Vec3{-5, 3, -4}
		if p.X != at.X || p.Y != at.Y || p.Background || !p.InScene || p.Code != c.code || math.Abs(p.Stored-c.stored) > c.quantum ||
			math.Abs(p.Z-4) > step || math.Abs(p.Step/step-1) > 1e-3 ||
			math.Abs(p.Distance-ray.Len()) > 2*step || p.World.Sub(origin).Sub(ray).Len() > 2*step {
			t.Errorf("%+v: read %+v", c, p.Reading)
		}
		if got := result.Distance.At(at.X, at.Y, 0); got != float32(p.Distance) || bandValue(result.Distance, 1) != 0 {
			t.Errorf("%+v: the distance map has %g, and %g for the background", c, got, bandValue(result.Distance, 1))
		}
		if beside := p.Around(image.Pt(5, 3)); p.Patch != image.Rect(0, 0, 7, 4) || !beside.Background || beside.Z != 0 {
			t.Errorf("%+v: the patch is %v, and its background reads %+v", c, p.Patch, beside)
		}
	}

	chart.ortho = true
	mustSetScene(t, r, chart.steps(4))
	if got := bandValue(mustRender(t, r, render.Request{Size: chart.size(), Distance: true}).Distance, 0); got != 4 {
		t.Errorf("along parallel rays the distance is %g", got)
	}
}

// Nothing waits for the device, so a reading arrives when the camera has moved on.
func TestALateProbeIsReadWithItsOwnCamera(t *testing.T) {
	chart, dev := bandChart{bands: 2, near: 1, far: 9}, gputest.Open(t)
	r := mustNew(t, dev, chart.scene(chart.card(0, 2, 4, bandRed)))
	for frame := range 6 {
		r.Settings.Camera.Near = scene.Given(1 + 0.4*float64(frame))
		drawWithoutWaiting(t, dev, r, render.Request{Size: chart.size(), Probe: scene.Given(image.Pt(frame, 1))})
		if p := r.Result().Probe; frame >= gpu.FramesInFlight && (p.X != frame-gpu.FramesInFlight || math.Abs(p.Z-4) > 1e-5) {
			t.Errorf("frame %d has the reading %+v", frame, p.Reading)
		}
	}
}

func TestTheLiveScoreIsThatOfCompare(t *testing.T) {
	s := builtin(t, "quads")
	r := newRenderer(t, s)
	setFlags(t, r, "depth-format=d16 near=0.05") // for errors well above float32's
	got := mustRender(t, r, render.Request{Size: geometrySize, Depth: true, Normals: true, AO: true})
	tracer := newTracer(t, s, 0)
	traced := func(m scene.Map, err error) scene.Map {
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	depth := traced(tracer.Depth(t.Context(), got.Shot.View))
	for name, maps := range map[string][2]scene.Map{
		"depth":   {got.Depth, depth},
		"normals": {got.Normals, traced(tracer.Normals(t.Context(), got.Shot.View))},
		"ao":      {got.AO, traced(tracer.AO(t.Context(), got.Shot.View, 1, 8))},
	} {
		want := mustCompare(t, maps[0], maps[1], depth)
		result := mustRender(t, r, render.Request{Size: geometrySize, Picture: true, Reference: &render.Reference{Map: name, Want: maps[1], Depth: depth}})
		if score := result.Score; score.Pixels != want.Covered || !(math.Abs(score.RMS/want.RMS-1) < 0.01 && math.Abs(score.Max/want.Max-1) < 0.01) {
			t.Errorf("%s scores %+v, want RMS %g and at most %g over %d pixels", name, score, want.RMS, want.Max, want.Covered)
		}
	}
}
