package passes

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
)

func TestTheMiddleOfAScaleIsAMeanOfItsEnds(t *testing.T) {
	// The arithmetic, geometric and harmonic means of 2 and 8.
	for warp, middle := range map[Warp]float64{WarpLinear: 5, WarpLog: 4, WarpInverse: 3.2} {
		s := Scale{Warp: warp, Low: 2, High: 8}
		for place, value := range map[float64]float64{0: 2, 0.5: middle, 1: 8} {
			if math.Abs(s.Place(value)-place) > 1e-12 || math.Abs(s.ValueAt(place)-value) > 1e-12 {
				t.Errorf("warp %d: %g is at %g, and %g is at %g", warp, value, s.Place(value), s.ValueAt(place), place)
			}
		}
	}
}

func TestColormapsRunBetweenTheirEndsAndInvert(t *testing.T) {
	for name, ends := range map[string][2]mgl32.Vec3{
		"gray":    {{0, 0, 0}, {255, 255, 255}},
		"turbo":   {{48, 18, 59}, {122, 4, 3}},
		"viridis": {{68, 1, 84}, {253, 231, 37}},
	} {
		plain, inverted := Scale{Colormap: name}, Scale{Colormap: name, Invert: true}
		for place, want := range map[float64]mgl32.Vec3{-1: ends[0], 0: ends[0], 1: ends[1], math.Inf(1): ends[1]} {
			if got := plain.ColorAt(place).Mul(255); got.Sub(want).Len() > 1e-3 || inverted.ColorAt(1-place) != plain.ColorAt(place) {
				t.Errorf("%s at %g is %v, want %v; inverted, %v", name, place, got, want, inverted.ColorAt(1-place).Mul(255))
			}
		}
	}
}

func TestViridisGrowsEverLighter(t *testing.T) {
	var last float32
	for i := range 256 {
		luma := Scale{Colormap: "viridis"}.ColorAt(float64(i) / 255).Dot(mgl32.Vec3{0.2126, 0.7152, 0.0722})
		if luma <= last {
			t.Errorf("it darkens at %d of 255", i)
		}
		last = luma
	}
}
