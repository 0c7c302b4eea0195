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
	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestMappingsFollowTheirFormulasAndTheLegend(t *testing.T) {
	distances := []float64{1.5, 2, 3, 5, 8}
	chart := bandChart{bands: len(distances) + 1, near: 1, far: 10} // the last band is background
	r := newRenderer(t, chart.steps(distances...))
	s := &r.Settings.Picture
	same := func(v float64) float64 { return v }
	check := func(curve func(float64) float64) {
		quantity, ends := same, s.Range.Or(mgl64.Vec2{1.5, 8})
		if s.Mapping == "raw" {
			quantity, ends = func(z float64) float64 { return (1 - 1/z) / (1 - 1/chart.far) }, s.Range.Or(mgl64.Vec2{0, 1})
		}
		result := mustRender(t, r, render.Request{Size: chart.size(), Picture: true, Legend: true})
		for band, z := range distances {
			place := (curve(quantity(z)) - curve(ends[0])) / (curve(ends[1]) - curve(ends[0]))
			want := result.Scale.ColorAt(place)
			if !s.Colormap.Given && !s.Invert {
				want = mgl32.Vec3{1, 1, 1}.Mul(mgl32.Clamp(float32(place), 0, 1))
			}
			if got := bandColor(result.Picture, band); colorGap(got, shownColor(want)) > 1 || math.Abs(result.Scale.Place(quantity(z))-place) > 1e-5 {
				t.Errorf("%+v: %g shows as %v, want %v at %g on %+v", *s, z, got, shownColor(want), place, result.Scale)
			}
		}
		if got, want := bandColor(result.Picture, len(distances)), map[bool]float64{false: 1}[s.Invert]; s.Mapping != "raw" && got != shownGrey(want) {
			t.Errorf("%+v: the background is %v", *s, got)
		}
	}
	curves := map[string]func(float64) float64{"linear": same, "raw": same, "log": math.Log, "inverse": func(z float64) float64 { return 1 / z }}
	for s.Mapping = range curves {
		given := mgl64.Vec2{1.8, 6}
		if s.Mapping == "raw" {
			given = mgl64.Vec2{0.5, 0.9}
		}
		for _, s.Range = range []scene.Optional[mgl64.Vec2]{{}, scene.Given(given)} {
			check(curves[s.Mapping])
		}
	}
	s.Mapping, s.Range.Given = "linear", false
	for _, s.Invert = range []bool{false, true} {
		for _, s.Colormap = range []scene.Optional[string]{{}, scene.Given("turbo"), scene.Given("viridis")} {
			check(same)
		}
	}
}

func TestTheDepthPictureIsTheSameUnderEveryProjection(t *testing.T) {
	r := newRenderer(t, &scene.Scene{})
	for _, chart := range []bandChart{{4, false, 1, 10}, {4, false, 1, math.Inf(1)}, {4, true, 0, 10}} {
		mustSetScene(t, r, chart.steps(2, 3, 6))
		for _, r.Settings.Depth.ReverseZ = range []bool{false, true} {
			expectPixels(t, fmt.Sprint(chart, r.Settings.Depth.ReverseZ), mustPicture(t, r, chart.size()),
				func(x, _ int) color.RGBA { return shownGrey([]float64{0, 0.25, 1, 1}[x/bandWidth]) })
		}
	}
}

func TestLayoutsPutDepthBesideOrInsideColor(t *testing.T) {
	r := newRenderer(t, builtin(t, "quads"))
	s, size := &r.Settings.Picture, geometrySize
	depth := mustPicture(t, r, size)
	s.View = scene.Given("color")
	lit := mustPicture(t, r, size)
	s.View = scene.Given("depth")

	// texel returns the depth texel that a pixel shows, if it shows one.
	check := func(texel func(p image.Point) (image.Point, bool)) {
		expectPixels(t, fmt.Sprint(s.Layout, s.Divider), mustPicture(t, r, size), func(x, y int) color.RGBA {
			at, shown := texel(image.Pt(x, y))
			if probed, ok := r.TexelAt(image.Pt(x, y)); !ok || probed != at {
				t.Fatalf("%s: pixel %d,%d probes %v, want %v", s.Layout, x, y, probed, at)
			}
			return map[bool]*image.RGBA{true: depth, false: lit}[shown].RGBAAt(at.X, at.Y)
		})
	}
	s.Layout = "split"
	for _, s.Divider = range []float64{0, 0.375, 0.5, 1} {
		check(func(p image.Point) (image.Point, bool) { return p, float64(p.X) >= s.Divider*float64(size.X) })
	}
	s.Layout = "inset"
	check(func(p image.Point) (image.Point, bool) {
		if in := p.Sub(size.Mul(3).Div(4)); in.X >= 0 && in.Y >= 0 {
			return in.Mul(4).Add(image.Pt(2, 2)), true
		}
		return p, false
	})
}

func TestATextureOfAnotherShapeLiesOnAPlainGround(t *testing.T) {
	chart := bandChart{bands: 2, near: 1, far: 10}
	r, size := newRenderer(t, chart.scene(chart.card(0, 2, 2, bandRed))), image.Pt(64, 32)
	r.Settings.Picture.View, r.Settings.Shadows.Size = scene.Given("color"), scene.Given(64)
	lit := mustPicture(t, r, size)
	r.Settings.Picture.View, r.Settings.Picture.Colormap = scene.Given("shadow-map"), scene.Given("viridis")
	for _, c := range []struct {
		layout    string
		divider   float64
		cascades  int
		pane, box image.Rectangle
	}{
		{"full", 0, 4, image.Rect(0, 0, 64, 32), image.Rect(0, 8, 64, 24)},
		{"full", 0, 1, image.Rect(0, 0, 64, 32), image.Rect(16, 0, 48, 32)},
		{"split", 0.5, 1, image.Rect(32, 0, 64, 32), image.Rect(32, 0, 48, 32)},
		{"split", 0.875, 1, image.Rect(56, 0, 64, 32), image.Rectangle{}},
		{"inset", 0, 4, image.Rect(48, 24, 64, 32), image.Rect(48, 26, 64, 30)},
	} {
		r.Settings.Picture.Layout, r.Settings.Picture.Divider, r.Settings.Shadows.Cascades = c.layout, c.divider, c.cascades
		got := mustPicture(t, r, size)
		for i := range size.X * size.Y {
			p := image.Pt(i%size.X, i/size.X)
			shown := got.RGBAAt(p.X, p.Y)
			isLit, isGround := shown == lit.RGBAAt(p.X, p.Y), colorGap(shown, shownGrey(0.3)) <= 1
			if isLit == p.In(c.pane) || isGround != (p.In(c.pane) && !p.In(c.box)) {
				t.Fatalf("%+v: pixel %v is %v", c, p, shown)
			}
		}
	}
}

// surfaceGreys returns the greys of the default picture where something was drawn, in order.
func surfaceGreys(t *testing.T, r *render.Renderer) (greys []uint8) {
	result := mustRender(t, r, render.Request{Size: geometrySize, Picture: true, Depth: true})
	for i, z := range result.Depth.Values {
		if z > 0 {
			greys = append(greys, result.Picture.Pix[4*i])
		}
	}
	slices.Sort(greys)
	if len(greys) < 100 {
		t.Fatalf("only %d pixels see anything", len(greys))
	}
	return greys
}

func TestAutoRangeSpreadsAModelOfAnySize(t *testing.T) {
	r := newRenderer(t, &scene.Scene{})
	for side := float32(1e-3); side < 2e6; side *= 10 {
		mustSetScene(t, r, sceneOf(hills(8), mgl32.Scale3D(side/2, side/2, side/2)))
		greys := surfaceGreys(t, r)
		if darkest, median, lightest := greys[0], greys[len(greys)/2], greys[len(greys)-1]; darkest != 0 || median < 64 || median > 192 || lightest != 255 {
			t.Errorf("at a side of %g the greys are %d, %d and %d", side, darkest, median, lightest)
		}
	}
}

func TestAutoRangeShowsAFlatWallAsMidGrey(t *testing.T) {
	// Seen square on but off the axes, the wall's depths differ by rounding alone.
	turn := mgl32.HomogRotate3DY(0.7).Mul4(mgl32.HomogRotate3DX(0.3))
	wall := bandChart{bands: 2}.card(0, 2, 7, bandRed)
	wall.Transform = turn
	ahead := turn.Col(2).Mul(-7)
	r := newRenderer(t, &scene.Scene{Instances: []scene.Instance{wall}})
	s := &r.Settings
	s.Camera = scene.Framing{Eye: scene.Given(mgl64.Vec3{}), Target: scene.Given(vectors.Widen(ahead.Vec3()))}
	for _, s.Depth.Format = range []gpu.Format{gpu.D16, 0} {
		for _, s.Depth.ReverseZ = range []bool{false, true} {
			for _, s.Camera.Near = range []scene.Optional[float64]{{}, scene.Given(0.001), scene.Given(6.0)} {
				if greys := surfaceGreys(t, r); greys[0] < 96 || greys[len(greys)-1] > 160 {
					t.Errorf("%s, reversed %t, near %v: the greys run from %d to %d", s.Depth.Format, s.Depth.ReverseZ, s.Camera.Near, greys[0], greys[len(greys)-1])
				}
			}
		}
	}
}

func TestTheHistogramCountsTheExportedDepth(t *testing.T) {
	r := newRenderer(t, sceneOf(hills(8), mgl32.Ident4()))
	for _, c := range []struct {
		mapping string
		size    image.Point
		live    bool
		// slack is the share of the pixels by which the range and the running count may be off.
		slack float64
	}{{"linear", geometrySize, false, 0.002}, {"log", geometrySize, true, 0.002}, {"linear", image.Pt(640, 400), true, 0.01}} {
		r.Settings.Picture.Mapping = c.mapping
		result := mustRender(t, r, render.Request{Size: c.size, Picture: true, Depth: true, Histogram: true, Coarse: c.live})
		depths := slices.DeleteFunc(result.Depth.Values, func(z float32) bool { return z == 0 })
		slices.Sort(depths)
		h, want := result.Histogram, mgl32.Vec2{depths[0], depths[len(depths)-1]}
		const rounding = 1e-5
		nearer, _ := slices.BinarySearch(depths, h.Visible[0]-rounding)
		within, _ := slices.BinarySearch(depths, h.Visible[1]+rounding)
		if h.Visible[0] < want[0]-rounding || h.Visible[1] > want[1]+rounding || float64(within-nearer) < (1-c.slack)*float64(len(depths)) {
			t.Errorf("%+v: the range is %v, want %v", c, h.Visible, want)
		}
		var total, sofar float64
		for _, n := range h.Bins {
			total += float64(n)
		}
		if c.size == geometrySize && int(total) != len(depths) {
			t.Errorf("%+v: %g pixels are counted, of %d", c, total, len(depths))
		}
		for bin, n := range h.Bins {
			sofar += float64(n)
			below, _ := slices.BinarySearch(depths, float32(result.Scale.ValueAt(float64(bin+1)/float64(len(h.Bins)))))
			if share := float64(below) / float64(len(depths)); !(math.Abs(sofar/total-share) <= c.slack) {
				t.Fatalf("%+v: bins up to %d hold %g of the pixels, want %g", c, bin, sofar/total, share)
			}
		}
	}
}

func TestSmoothingKeepsAShareOfTheLastRange(t *testing.T) {
	chart := bandChart{bands: 2, ortho: true, near: 1, far: 20}
	r := newRenderer(t, chart.steps(2, 4))
	for _, c := range []struct{ back, smoothing, low float64 }{{0, 0.75, 2}, {8, 0.75, 4}, {8, 0.5, 7}, {8, 0, 10}} {
		r.Settings.Camera = scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 0, c.back}), Near: scene.Given(chart.near), Far: scene.Given(chart.far)}
		scale := mustRender(t, r, render.Request{Size: chart.size(), Picture: true, Legend: true, Smoothing: c.smoothing}).Scale
		if math.Abs(scale.Low-c.low) > 1e-4 || math.Abs(scale.High-c.low-2) > 1e-4 {
			t.Errorf("%+v: the scale runs from %g to %g", c, scale.Low, scale.High)
		}
	}
}

func TestEqualizeGivesEachGreyTheSameArea(t *testing.T) {
	r := newRenderer(t, &scene.Scene{Instances: []scene.Instance{square(mgl32.Vec3{}, mgl32.Vec3{500, 0, 0}, mgl32.Vec3{0, 0, 500})}})
	request := render.Request{Size: image.Pt(16, 400), Picture: true, Depth: true, Legend: true}
	const ground = "eye=0,1,0 target=0,1,-1 background=1,0,0"
	setFlags(t, r, ground)
	if result := mustRender(t, r, request); result.MappingHint() == "" {
		t.Error("a ground that runs to the horizon gets no hint")
	}
	setFlags(t, r, ground+" mapping=equalize")
	result := mustRender(t, r, request)
	var quarters [4]int
	for y := range request.Size.Y {
		c, z := result.Picture.RGBAAt(8, y), float64(result.Depth.At(8, y, 0))
		if z == 0 {
			if c != (color.RGBA{R: 255, A: 255}) {
				t.Fatalf("the background is %v", c)
			}
			continue
		}
		quarters[c.G/64]++
		if place := result.Scale.Place(z); math.Abs(place*255-float64(c.G)) > 2 {
			t.Fatalf("z = %g is drawn as %d, and the legend has it at %.0f", z, c.G, place*255)
		}
	}
	if slices.Max(quarters[:])-slices.Min(quarters[:]) > 8 {
		t.Errorf("the four quarters of the scale cover %v rows", quarters)
	}
}
