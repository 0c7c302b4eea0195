package reference

import (
	"image"
	"image/color"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// alphaImage is two texels wide.
func alphaImage(alphas ...uint8) *image.NRGBA {
	img := image.NewNRGBA(image.Rect(0, 0, 2, len(alphas)/2))
	for i, alpha := range alphas {
		img.Pix[4*i+3] = alpha
	}
	return img
}

func TestSampleAlpha(t *testing.T) {
	img := alphaImage(0, 255, 51, 102)
	for name, c := range map[string]struct {
		texture    scene.Texture
		u, v, want float64
	}{
		"a texel's centre": {scene.Texture{}, 0.25, 0.75, 0.2},
		"between four":     {scene.Texture{}, 0.5, 0.5, 0.4},
		"nearest":          {scene.Texture{Nearest: true}, 0.51, 0.49, 1},
		"across the seam":  {scene.Texture{}, 0, 0.25, 0.5},
		"repeated":         {scene.Texture{}, -0.25, 3.25, 1},
		"mirrored":         {scene.Texture{WrapU: scene.Mirror}, -0.25, 1.75, 0.2},
		"mirrored twice":   {scene.Texture{WrapV: scene.Mirror}, 0.75, 2.25, 1},
		"clamped":          {scene.Texture{WrapU: scene.Clamp, WrapV: scene.Clamp}, 1e30, -0.25, 1},
	} {
		c.texture.Image = img
		if got := sampleAlpha(&c.texture, c.u, c.v); !(math.Abs(got-c.want) < 1e-12) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestAnyPositionWrapsToATexel(t *testing.T) {
	const size = 3
	for _, mode := range []scene.Wrap{scene.Repeat, scene.Mirror, scene.Clamp} {
		for _, position := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1e30, -1e30} {
			if i := wrap(position, size, mode); i < 0 || i >= size {
				t.Errorf("mode %d takes %v to texel %d of %d", mode, position, i, size)
			}
		}
	}
}

func TestMasksCutHolesInDepthAndInShadows(t *testing.T) {
	leftClear := &scene.Texture{Image: alphaImage(0, 255), Nearest: true}
	fadingRight := []color.NRGBA{{A: 255}, {}, {}, {A: 255}}
	for name, c := range map[string]struct {
		alpha, cutoff float32
		texture       *scene.Texture
		colors        []color.NRGBA
		holes         [4]float64
	}{
		"no cutoff":       {0, 0, leftClear, fadingRight, [4]float64{0, 0, 0, 0}},
		"at the cutoff":   {1, 1, nil, nil, [4]float64{0, 0, 0, 0}},
		"by the material": {0.4, 0.5, nil, nil, [4]float64{1, 1, 1, 1}},
		"by the texture":  {1, 0.5, leftClear, nil, [4]float64{1, 1, 0, 0}},
		"by the vertices": {1, 0.7, nil, fadingRight, [4]float64{0, 1, 1, 1}},
		"by all three":    {0.5, 0.1, leftClear, fadingRight, [4]float64{1, 1, 0, 1}},
	} {
		screen := level(1, 1)
		screen.Colors = c.colors
		screen.Material = &scene.Material{Color: mgl32.Vec4{1, 1, 1, c.alpha}, Texture: c.texture, AlphaCutoff: c.cutoff}
		tracer, view := must(New(t.Context(), sceneOf(screen, level(0, 1)), 0)), plan(4)
		wantValues(t, name+": depth", must(tracer.Depth(t.Context(), view)), 0, 9+c.holes[0], 9+c.holes[1], 9+c.holes[2], 9+c.holes[3])
		view.Near = 9.5
		wantValues(t, name+": the shadow", must(tracer.Shadow(t.Context(), view, mgl64.Vec3{0, 0, 1})), 0, c.holes[:]...)
	}
}
