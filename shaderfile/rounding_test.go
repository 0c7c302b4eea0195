package shaderfile

import (
	"fmt"
	"image"
	"testing"
)

// Each pass asks for the pixel under its uv as it is, and as the worst division that Vulkan allows would leave it.
func TestPixelAtDoesNotDependOnRounding(t *testing.T) {
	r := newRenderer(t, "cube")
	for _, scale := range []float64{0.5, 0.25, 0.33, 0.75, 1.5} {
		e := loadText(t, fmt.Sprintf("#pragma pass(under, %g)", scale)+`
			ivec2 offBy(int ulps, vec2 uv) { return pixelAt(intBitsToFloat(floatBitsToInt(uv) + ulps)); }
			vec4 under(vec2 uv) { return vec4(pixelAt(uv), offBy(5, uv) - offBy(-5, uv)); }`+plainEffect, Options{})
		for _, size := range []image.Point{{1366, 6}, {6, 1366}, {1365, 3}, {3, 4099}} {
			pass := e.passes[0].scaled(size)
			got := newReader(t, r, e, "under", size).next()
			t.Run(fmt.Sprint(scale, size), func(t *testing.T) {
				expectTexels(t, got, pass, 0, 0, func(x, _ int) float64 { return float64((2*x + 1) * size.X / (2 * pass.X)) })
				expectTexels(t, got, pass, 1, 0, func(_, y int) float64 { return float64((2*y + 1) * size.Y / (2 * pass.Y)) })
				expectTexels(t, got, pass, 2, 0, func(int, int) float64 { return 0 })
				expectTexels(t, got, pass, 3, 0, func(int, int) float64 { return 0 })
			})
		}
	}
}

// In a wide picture, a few ulp of a uv are a large share of a texel.
func TestATexelsCentreReadsThatTexelAlone(t *testing.T) {
	e := loadText(t, `
		#pragma pass(stripes, r32f)
		#pragma pass(read, r32f)
		vec4 stripes(vec2 uv) { return vec4(thisPixel.x % 2); }
		vec4 read(vec2 uv) { return stripesAt(intBitsToFloat(floatBitsToInt(uv) + 5)); }`+plainEffect, Options{})
	size := image.Pt(8000, 1)
	got := newReader(t, newRenderer(t, "cube"), e, "read", size).next()
	expectTexels(t, got, size, 0, 0, func(x, _ int) float64 { return float64(x % 2) })
}
