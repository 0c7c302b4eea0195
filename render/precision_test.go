package render_test

import (
	"fmt"
	"image"
	"math"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// float32Bound is how far float32 arithmetic may move z before it is stored:
// four roundings (of the matrix, the product, the sum and the division), each of
// one part in 2²⁴ of the largest term. That term is about 1, except in reversed
// perspective, where it shrinks with distance as the stored value does.
func float32Bound(view scene.View, z float64) float64 {
	const roundings = 4 * 0x1p-24
	switch {
	case view.Ortho > 0:
		return roundings * view.Far
	case view.ReverseZ:
		return 2 * roundings * z
	}
	return roundings * (z*z/view.Near + z)
}

// lastSampleReader downloads the last sample of the multisampled depth buffer, which no map holds.
func lastSampleReader(t *testing.T, receive func(graph.Texels)) render.Extension {
	shader := compiledShader(t, "sample.frag", `
		layout(binding = 0) uniform sampler2DMS depth;
		layout(location = 0) out float stored;
		void main() { stored = texelFetch(depth, ivec2(gl_FragCoord.xy), 3).r; }`)
	return render.Extension{Declare: func(f *render.Frame) graph.Texture {
		if depth := textureNamed(t, f, "depth"); depth.Samples() > 1 {
			f.Download("read-sample", f.Fullscreen("sample", shader, gpu.R32F, graph.Sample(depth)), receive)
		}
		return graph.Texture{}
	}}
}

func TestPlanesLieWithinTheStepThatTheModelPredicts(t *testing.T) {
	distances := make([]float64, 32)
	for i := range distances {
		distances[i] = float64(float32(0.11 * math.Pow(1.29, float64(i)))) // up to 295
	}
	dev := gputest.Open(t)
	r, sampled := mustNew(t, dev, &scene.Scene{}), make([]float64, len(distances))
	mustExtend(t, r, lastSampleReader(t, func(texels graph.Texels) {
		for band := range sampled {
			sampled[band] = texels.At(band*bandWidth+1, 1, 0)
		}
	}))
	check := func(chart bandChart) {
		s := r.Settings.Depth
		name := fmt.Sprintf("%s, %+v, reversed %t, %d samples", s.Format, chart, s.ReverseZ, s.Samples)
		clear(sampled)
		mustSetScene(t, r, chart.steps(distances...))
		result := mustRender(t, r, render.Request{Size: chart.size(), Depth: true})
		view, worstSteps := result.Shot.View, 0.0
		for band, z := range distances {
			off, step := math.Abs(bandValue(result.Depth, band)-z), view.Step(z, s.Format.DepthBits())
			if s.Samples > 1 {
				off = max(off, math.Abs(view.Z(sampled[band])-z))
			}
			worstSteps = max(worstSteps, off/step)
			if !(off <= step+float32Bound(view, z)) {
				t.Errorf("%s: the plane at %g is off by %g, with a step of %g and a bound of %g", name, z, off, step, float32Bound(view, z))
			}
		}
		// Rounding to the nearest step is off by up to half of one.
		if result.DepthFormat != s.Format || worstSteps < 0.3 {
			t.Errorf("%s: in %s no plane is off by more than %g steps, so the model is too gloomy", name, result.DepthFormat, worstSteps)
		}
	}
	depth := &r.Settings.Depth
	for _, depth.Format = range usableDepthFormats(dev) {
		for _, depth.Samples = range []int{1, 4} {
			for _, depth.ReverseZ = range []bool{false, true} {
				check(bandChart{len(distances), false, 0.1, 1000})
				check(bandChart{len(distances), false, 0.1, math.Inf(1)})
				check(bandChart{len(distances), true, 0.1, 1000})
			}
		}
	}
}

// In standard D32 a step is 15 units there, so rounding alone orders a pair, and
// may order it rightly. Hence the pairs beyond the first, a unit apart.
func TestOnlyReversedD32TellsApartHalfAUnitAt5000(t *testing.T) {
	const pairs = 16
	chart := bandChart{bands: 2 + 2*pairs, near: 0.1, far: 10_000}
	cards := chart.steps(5000, 5000.5)
	for i := range pairs {
		band, z := 2+2*i, 5000+float64(i)
		cards.Instances = append(cards.Instances,
			chart.card(band, band+1, z+0.5, bandBlue), chart.card(band, band+2, z, bandRed), chart.card(band+1, band+2, z+0.5, bandBlue))
	}
	r := newRenderer(t, cards)
	r.Settings.Picture.View, r.Settings.Depth.Format = scene.Given("color"), gpu.D32
	for _, reversed := range []bool{false, true} {
		r.Settings.Depth.ReverseZ = reversed
		result, wrong := mustRender(t, r, render.Request{Size: chart.size(), Picture: true, Depth: true}), 0
		for band := 2; band < chart.bands; band++ {
			if bandTint(bandColor(result.Picture, band)) != 'r' {
				wrong++
			}
		}
		gap := bandValue(result.Depth, 1) - bandValue(result.Depth, 0)
		if reversed && (wrong > 0 || math.Abs(gap-0.5) > 0.005) || !reversed && (wrong < pairs/2 || math.Abs(gap-0.5) < 0.4) {
			t.Errorf("reversed %t: the gap reads as %g, and the farther plane shows in %d bands", reversed, gap, wrong)
		}
	}
}

func TestZFightIsCleanOnlyInReversedD32(t *testing.T) {
	size, pairs := image.Pt(160, 120), builtin(t, "zfight")
	fronts := &scene.Scene{Framing: pairs.Framing}
	for i := 1; i < len(pairs.Instances); i += 2 {
		fronts.Instances = append(fronts.Instances, pairs.Instances[i])
	}
	r := newRenderer(t, fronts)
	covered := mustRender(t, r, render.Request{Size: size, Depth: true}).Depth
	mustSetScene(t, r, pairs)
	r.Settings.Picture.View = scene.Given("color")
	for _, c := range []struct {
		format   gpu.Format
		reversed bool
		fights   [2]bool // in the near row and the far one
	}{{gpu.D16, false, [2]bool{true, true}}, {gpu.D32, false, [2]bool{false, true}}, {gpu.D32, true, [2]bool{}}} {
		r.Settings.Depth.Format, r.Settings.Depth.ReverseZ = c.format, c.reversed
		picture := mustPicture(t, r, size)
		var fights [2]bool
		for i, z := range covered.Values {
			if x, y := i%size.X, i/size.X; z > 0 && bandTint(picture.RGBAAt(x, y)) != 'b' {
				fights[2*y/size.Y] = true
			}
		}
		if fights != c.fights {
			t.Errorf("%+v: the rows fight: %v", c, fights)
		}
	}
}

func TestThePrecisionViewShowsTheModelsStep(t *testing.T) {
	distances := []float64{0.13, 0.7, 3, 19, 110, 600}
	dev := gputest.Open(t)
	r := mustNew(t, dev, &scene.Scene{})
	const finest, coarsest = 1e-9, 100
	s := &r.Settings
	s.Picture.View, s.Picture.Colormap = scene.Given("precision"), scene.Given("gray")
	s.Picture.Range.Value, s.Picture.Range.Given = [2]float64{finest, coarsest}, true
	for _, s.Depth.Format = range usableDepthFormats(dev) {
		for i := range 4 {
			chart := bandChart{len(distances), i >= 2, 0.1, 1000}
			s.Depth.ReverseZ = i%2 == 1
			mustSetScene(t, r, chart.steps(distances...))
			result := mustRender(t, r, render.Request{Size: chart.size(), Picture: true, Depth: true})
			for band := range distances {
				step := result.Shot.Step(bandValue(result.Depth, band), s.Depth.Format.DepthBits())
				if got, want := bandColor(result.Picture, band), shownGrey(math.Log(step/finest)/math.Log(coarsest/finest)); colorGap(got, want) > 1 {
					t.Errorf("%s, %+v, reversed %t: a step of %g shows as %v, want %v", s.Depth.Format, chart, s.Depth.ReverseZ, step, got, want)
				}
			}
		}
	}
}
