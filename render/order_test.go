package render_test

import (
	"image"
	"image/color"
	"slices"
	"strings"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestWithoutTheTestTheLastQuadCoversTheOther(t *testing.T) {
	quads := builtin(t, "quads")
	mesh := quads.Instances[0].Mesh
	upper, lower := mesh.Indices[:6], mesh.Indices[6:]
	r := newRenderer(t, quads)
	r.Settings.Picture.View = scene.Given("color")
	draw := func(indices ...[]uint32) render.Result {
		part := *mesh
		part.Indices = slices.Concat(indices...)
		s := sceneOf(&part, quads.Instances[0].Transform)
		s.Framing = quads.Framing
		mustSetScene(t, r, s)
		return mustRender(t, r, render.Request{Size: geometrySize, Picture: true, Depth: true})
	}
	over := func(top, bottom render.Result) func(x, y int) color.RGBA {
		return func(x, y int) color.RGBA {
			if top.Depth.At(x, y, 0) > 0 {
				return top.Picture.RGBAAt(x, y)
			}
			return bottom.Picture.RGBAAt(x, y)
		}
	}
	upperAlone, lowerAlone := draw(upper), draw(lower)
	right := draw(upper, lower)
	expectPixels(t, "tested, lower last", right.Picture, over(upperAlone, lowerAlone))
	expectPixels(t, "tested, upper last", draw(lower, upper).Picture, over(upperAlone, lowerAlone))

	r.Settings.Depth.Test = false
	wrong := draw(upper, lower)
	expectPixels(t, "untested, lower last", wrong.Picture, over(lowerAlone, upperAlone))
	expectPixels(t, "untested, upper last", draw(lower, upper).Picture, over(upperAlone, lowerAlone))
	if slices.Equal(wrong.Picture.Pix, right.Picture.Pix) {
		t.Error("the quads do not overlap")
	}
	if slices.Max(wrong.Depth.Values) != 0 || !strings.Contains(wrong.Notice, "nothing writes depth") {
		t.Errorf("untested, depth reaches %g and the notice is %q", slices.Max(wrong.Depth.Values), wrong.Notice)
	}
}

func TestEachComparisonDoesAsItIsNamed(t *testing.T) {
	// A red card, then a blue one that is nearer, level or farther. The last pair lies on the far plane.
	chart, pairs := bandChart{bands: 4, ortho: true, far: 8}, [][2]float64{{4, 2}, {4, 4}, {4, 6}, {8, 8}}
	cards := chart.scene()
	for band, z := range pairs {
		cards.Instances = append(cards.Instances, chart.card(band, band+1, z[0], bandRed), chart.card(band, band+1, z[1], bandBlue))
	}
	r := newRenderer(t, cards)
	r.Settings.Picture.View = scene.Given("color")
	s := &r.Settings.Depth
	for _, c := range []struct {
		compare            gpu.Compare
		write              bool
		standard, reversed string
	}{
		{0, true, "brr-", "bbrb"},
		{gpu.Never, true, "----", "----"},
		{gpu.Less, true, "brr-", "----"},
		{gpu.Equal, true, "---b", "---b"},
		{gpu.LessOrEqual, true, "bbrb", "---b"},
		{gpu.Greater, true, "----", "brr-"},
		{gpu.NotEqual, true, "brb-", "brb-"},
		{gpu.GreaterOrEqual, true, "---b", "bbrb"},
		{gpu.Always, true, "bbbb", "bbbb"},
		{0, false, "bbb-", "bbbb"},
	} {
		for _, s.ReverseZ = range []bool{false, true} {
			s.Compare, s.Write = c.compare, c.write
			result := mustRender(t, r, render.Request{Size: chart.size(), Picture: true, Depth: true})
			var got []byte
			for band := range pairs {
				got = append(got, bandTint(bandColor(result.Picture, band)))
			}
			empty := slices.Max(result.Depth.Values) == 0
			if want := map[bool]string{false: c.standard, true: c.reversed}[s.ReverseZ]; string(got) != want || empty != (result.Notice != "") {
				t.Errorf("%+v, reversed %t: got %s; depth is empty: %t, with the notice %q", c, s.ReverseZ, got, empty, result.Notice)
			}
		}
	}
}

func TestTheStencilViewCountsHiddenFragmentsToo(t *testing.T) {
	chart := bandChart{bands: 4, near: 1, far: 10}
	r := newRenderer(t, chart.scene(chart.card(1, 4, 4, bandRed), chart.card(2, 4, 6, bandRed), chart.card(3, 4, 2, bandRed)))
	r.Settings.Picture.View = scene.Given("stencil")
	for _, r.Settings.Depth.Samples = range []int{1, 4} {
		result := mustRender(t, r, render.Request{Size: chart.size(), Picture: true, Legend: true})
		expectPixels(t, "counts", result.Picture, func(x, _ int) color.RGBA { return shownGrey(float64(x/bandWidth) / 3) })
		if !result.DepthFormat.HasStencil() || result.Scale.Low != 0 || result.Scale.High != 3 {
			t.Errorf("the format is %s and the scale %+v", result.DepthFormat, result.Scale)
		}
	}
}

func TestMultisamplingBlendsColorAndNeverDepth(t *testing.T) {
	chart := bandChart{bands: 8, near: 1, far: 10}
	wedge := chart.card(0, 8, 2, bandRed)
	wedge.Mesh.Indices = wedge.Mesh.Indices[:3]
	r := newRenderer(t, chart.scene(chart.card(0, 8, 6, bandBlue), wedge))
	shades := func(picture *image.RGBA) int {
		seen := map[[4]byte]bool{}
		for pixel := range slices.Chunk(picture.Pix, 4) {
			seen[[4]byte(pixel)] = true
		}
		return len(seen)
	}
	request := render.Request{Size: chart.size(), Picture: true, Depth: true}
	centers := mustRender(t, r, request).Depth

	r.Settings.Depth.Samples = 4
	pictures := map[string]bool{}
	for r.Settings.Picture.Sample = range 4 {
		result := mustRender(t, r, request)
		pictures[string(result.Picture.Pix)] = true
		if shades(result.Picture) != 2 || !slices.Equal(result.Depth.Values, centers.Values) {
			t.Errorf("sample %d shows %d depths, and exports %v", r.Settings.Picture.Sample, shades(result.Picture), result.Depth.Values)
		}
	}
	r.Settings.Picture.View = scene.Given("color")
	if colors := shades(mustPicture(t, r, chart.size())); len(pictures) != 4 || colors != 5 {
		t.Errorf("the samples make %d different pictures, and %d colours", len(pictures), colors)
	}
}
