package render_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
)

// colorGap returns the largest difference between two colours' channels.
func colorGap(a, b color.RGBA) uint8 {
	gap := func(x, y uint8) uint8 { return max(x, y) - min(x, y) }
	return max(gap(a.R, b.R), gap(a.G, b.G), gap(a.B, b.B), gap(a.A, b.A))
}

func shownColor(c mgl32.Vec3) color.RGBA {
	return color.RGBA{uint8(255*c[0] + 0.5), uint8(255*c[1] + 0.5), uint8(255*c[2] + 0.5), 255}
}

func shownGrey(t float64) color.RGBA {
	grey := float32(mgl64.Clamp(t, 0, 1))
	return shownColor(mgl32.Vec3{grey, grey, grey})
}

// expectPixels checks each pixel of a picture to within one step.
func expectPixels(t *testing.T, name string, got *image.RGBA, want func(x, y int) color.RGBA) {
	t.Helper()
	for y := range got.Rect.Dy() {
		for x := range got.Rect.Dx() {
			if colorGap(got.RGBAAt(x, y), want(x, y)) > 1 {
				t.Errorf("%s: pixel %d,%d is %v, want %v", name, x, y, got.RGBAAt(x, y), want(x, y))
				return
			}
		}
	}
}
