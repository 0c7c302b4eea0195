package render_test

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

var depthImageSize = image.Pt(64, 48)

// depthImage saves values as a file, and opens it.
func depthImage(tb testing.TB, loader depthfile.Loader, value func(x, y int) float64) *scene.Scene {
	tb.Helper()
	m := scene.Map{Width: depthImageSize.X, Height: depthImageSize.Y, Channels: 1}
	for i := range m.Width * m.Height {
		m.Values = append(m.Values, float32(value(i%m.Width, i/m.Width)))
	}
	path := filepath.Join(tb.TempDir(), "depth.npy")
	if _, err := (depthfile.Writer{}).Write(path, m, scene.DepthMap); err != nil {
		tb.Fatal(err)
	}
	d, err := loader.Load(path)
	if err != nil {
		tb.Fatal(err)
	}
	return d.Scene()
}

// cardBeforeWall is a card at z = 2 in the middle of a wall at z = 4.
func cardBeforeWall(x, y int) float64 {
	if image.Pt(x, y).In(image.Rect(24, 16, 40, 32)) {
		return 2
	}
	return 4
}

func TestEveryPixelOfADepthImageComesBack(t *testing.T) {
	r, random := newRenderer(t, &scene.Scene{}), rand.New(rand.NewPCG(1, 2))
	planes := func(near, far float64) scene.Framing {
		return scene.Framing{Near: scene.Given(near), Far: scene.Given(far)}
	}
	stored := depthfile.Settings{Is: scene.Given("stored")}
	spread := func(low, high float64) func() float64 {
		return func() float64 { return low * math.Pow(high/low, random.Float64()) }
	}
	for name, c := range map[string]struct {
		loader depthfile.Loader
		value  func() float64
	}{
		"one depth":    {value: spread(3, 3)},
		"a room":       {value: spread(0.5, 20)},
		"a vast range": {value: spread(1e-6, 9e8)},
		"off centre":   {depthfile.Loader{Intrinsics: camerafile.Intrinsics{FX: 50, FY: 71, CX: 10.3, CY: 40}}, spread(1, 2)},
		"orthographic": {depthfile.Loader{Camera: scene.Framing{Ortho: scene.Given(3.0)}}, spread(1e-3, 1e3)},
		"stored":       {depthfile.Loader{Settings: stored, Camera: planes(0.1, 1000)}, func() float64 { return 1 - spread(6e-8, 1)() }},
		"reversed":     {depthfile.Loader{Settings: stored, Camera: planes(0.1, 1000), ReverseZ: true}, spread(1e-14, 1)},
		"no far plane": {depthfile.Loader{Settings: stored, Camera: planes(0.1, math.Inf(1)), ReverseZ: true}, spread(1e-9, 1)},
	} {
		s := depthImage(t, c.loader, func(_, _ int) float64 {
			if random.IntN(4) == 0 {
				return math.NaN()
			}
			return c.value()
		})
		mustSetScene(t, r, s)
		r.Settings.Camera, r.Settings.Depth.ReverseZ = c.loader.Camera, c.loader.ReverseZ
		got := mustRender(t, r, render.Request{Size: depthImageSize, Depth: true}).Depth
		for i, want := range s.Image.Z {
			if !(mgl32.Abs(got.Values[i]-want) <= 1e-5*want) {
				t.Fatalf("%s: pixel %d comes back as %g, want %g", name, i, got.Values[i], want)
			}
		}
	}
}

func TestADepthImagesNormalsAreItsPlanesAtAnySize(t *testing.T) {
	normal := mgl64.Vec3{0.3, 0.5, 0.8}.Normalize()
	view := scene.View{Camera: scene.Camera{FOV: 45}, Width: depthImageSize.X, Height: depthImageSize.Y}
	r := newRenderer(t, depthImage(t, depthfile.Loader{}, func(x, y int) float64 {
		return -3 / normal.Dot(view.ViewPoint(float64(x)+0.5, float64(y)+0.5, 1))
	}))
	for _, size := range []image.Point{depthImageSize, {200, 150}, {44, 33}} {
		got := mustRender(t, r, render.Request{Size: size, Normals: true}).Normals
		for y := size.Y / 8; y < size.Y*7/8; y++ {
			for x := size.X / 8; x < size.X*7/8; x++ {
				if n := (mgl64.Vec3{float64(got.At(x, y, 0)), float64(got.At(x, y, 1)), float64(got.At(x, y, 2))}); n.Sub(normal).Len() > 0.01 {
					t.Fatalf("at size %v, the normal at %d,%d is %v, want %v", size, x, y, n, normal)
				}
			}
		}
	}
}

func TestZoomShowsTheFilesOwnPixels(t *testing.T) {
	value := func(x, y int) float64 { return float64(1000 + x + 100*y) }
	r := newRenderer(t, depthImage(t, depthfile.Loader{Settings: depthfile.Settings{Scale: scene.Given(1000.0)}}, value))
	r.Settings.Zoom = render.ZoomSettings{Factor: scene.Given(8.0), Center: scene.Given(mgl64.Vec2{10, 30})}
	result := mustRender(t, r, render.Request{Size: depthImageSize, Depth: true, Probe: scene.Given(image.Pt(63, 0))})
	for i, z := range result.Depth.Values {
		if want := value(6+i%64/8, 27+i/64/8) / 1000; math.Abs(float64(z)-want) > 1e-5*want {
			t.Fatalf("pixel %d has z = %g, want %g", i, z, want)
		}
	}
	if got, want := result.Probe.File, (render.FileValue{Known: true, Pixel: image.Pt(13, 27), Value: value(13, 27)}); got != want {
		t.Errorf("the probe reads %+v, want %+v", got, want)
	}
}

func TestAnOrbitedDepthImageIsTornAndColoured(t *testing.T) {
	picture := image.NewNRGBA(image.Rect(0, 0, 16, 12))
	draw.Draw(picture, picture.Rect, image.NewUniform(color.NRGBA{255, 0, 0, 255}), image.Point{}, draw.Src)
	r := newRenderer(t, depthImage(t, depthfile.Loader{Color: picture}, cardBeforeWall))
	r.Settings.Picture.View = scene.Given("color")
	for _, eye := range []mgl64.Vec3{{}, {2, 0.3, 0}} {
		r.Settings.Camera.Eye = scene.Given(eye)
		result := mustRender(t, r, render.Request{Size: depthImageSize, Depth: true, Picture: true})
		seen := map[float64]int{}
		for i, z := range result.Depth.Values {
			if x, y := i%64, i/64; z > 0 {
				seen[math.Round(100*result.Shot.Point(float64(x)+0.5, float64(y)+0.5, float64(z)).Z())/100]++
				if c := result.Picture.RGBAAt(x, y); c.R < 150 || c.G > 0 {
					t.Fatalf("from %v, pixel %d,%d is %v, want red", eye, x, y, c)
				}
			}
		}
		if len(seen) != 2 || seen[-2] < 50 || seen[-4] < 500 {
			t.Errorf("from %v, the counts of pixels by their world z are %v, want only the card at -2 and the wall at -4", eye, seen)
		}
	}
}

func TestADepthImageShadowsItself(t *testing.T) {
	r := newRenderer(t, depthImage(t, depthfile.Loader{}, cardBeforeWall))
	setFlags(t, r, "shadow-size=256 light=-1,0,2") // the card's shadow lies 1 to its right, which is 14.5 pixels on the wall
	shadow := mustRender(t, r, render.Request{Size: depthImageSize, Shadow: true}).Shadow
	if dark, card, wall := shadow.At(46, 24, 0), shadow.At(32, 24, 0), shadow.At(12, 24, 0); dark > 0.1 || card < 0.9 || wall < 0.9 {
		t.Errorf("the light is %g in the shadow, %g on the card and %g on the wall, want 0, 1 and 1", dark, card, wall)
	}
}

func TestAnImageWithColoursShowsThemOnceItIsOrbited(t *testing.T) {
	red := &image.NRGBA{Pix: []byte{255, 0, 0, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}
	r, request := newRenderer(t, depthImage(t, depthfile.Loader{Color: red}, cardBeforeWall)), render.Request{Size: depthImageSize, Picture: true}
	if view := mustRender(t, r, request).View; view != "depth" {
		t.Errorf("from its own camera the view is %s", view)
	}
	r.Settings.Camera.Eye = scene.Given(mgl64.Vec3{0.3, 0, 0})
	if c := mustRender(t, r, request).Picture.RGBAAt(32, 24); c.R < 100 || c.G != 0 {
		t.Errorf("from the side the card is %v", c)
	}
}

func TestOutliersDoNotStretchADepthImagesScale(t *testing.T) {
	r := newRenderer(t, depthImage(t, depthfile.Loader{}, func(x, y int) float64 {
		if x == y && x%8 == 0 {
			return [...]float64{0.01, 5000}[x/8%2]
		}
		return cardBeforeWall(x, y)
	}))
	for _, eye := range []mgl64.Vec3{{}, {0.01, 0, 0}} {
		r.Settings.Camera.Eye = scene.Given(eye)
		scale := mustRender(t, r, render.Request{Size: depthImageSize, Picture: true, Legend: true}).Scale
		if math.Abs(scale.Low-2) > 0.05 || math.Abs(scale.High-4) > 0.05 {
			t.Errorf("from %v the scale runs from %g to %g, want 2 to 4", eye, scale.Low, scale.High)
		}
	}
}

func TestASteadyFrameOfADepthImageAllocatesNothing(t *testing.T) {
	dev := openUnvalidated(t)
	next := steadyFrames(t, dev, mustNew(t, dev, depthImage(t, depthfile.Loader{}, cardBeforeWall)), liveRequest(depthImageSize))
	if n := testing.AllocsPerRun(10, next); n > 0 {
		t.Errorf("a frame makes %g allocations", n)
	}
}
