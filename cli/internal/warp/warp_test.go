package warp

import (
	"image"
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/scene"
)

// surfaces returns z of the two surfaces along a ray: a leaning board with a
// slanted edge, or 0 beside it, and a steeper wall behind.
func surfaces(x, y float64) (board, wall float64) {
	if x+0.37*y > 0.1 {
		board = 1 / (500 + 0.9*x - y)
	}
	return board, 1 / (200 + 0.4*x + 0.6*y)
}

func depthAlong(x, y float64) float64 {
	board, wall := surfaces(x, y)
	if board > 0 {
		return board
	}
	return wall
}

func viewOf(t *testing.T, f scene.Framing, size image.Point) scene.View {
	t.Helper()
	camera, err := f.Fit(scene.EmptyBox(), 1)
	if err != nil {
		t.Fatal(err)
	}
	return scene.View{Camera: camera, Width: size.X, Height: size.Y}
}

func newMap(size image.Point) scene.Map {
	return scene.Map{Width: size.X, Height: size.Y, Channels: 1, Values: make([]float32, size.X*size.Y)}
}

func TestDepthIsExactOnPlanesAndNeverBetweenThem(t *testing.T) {
	size := image.Pt(40, 30)
	for name, c := range map[string]struct {
		focal         float64
		distortion    camerafile.Distortion
		leastPinholes int
	}{
		"barrel":     {30, camerafile.Distortion{Radial: [4]float64{-0.2, 0.05}, Tangential: [2]float64{0.01, -0.02}}, 1},
		"pincushion": {20, camerafile.Distortion{Radial: [4]float64{0.4}}, 1},
		"fisheye":    {14, camerafile.Distortion{Fisheye: true}, 5},
	} {
		intrinsics := camerafile.Intrinsics{FX: c.focal, FY: 1.1 * c.focal, CX: 20.25, CY: 13}
		lens, got := New(viewOf(t, intrinsics.Framing(size.X, size.Y), size), c.distortion), newMap(size)
		pinholes := lens.Pinholes(Fine, 400)
		for _, p := range pinholes {
			view, drawn := viewOf(t, p.Framing(scene.Framing{}), p.Size), newMap(p.Size)
			for i := range drawn.Values {
				ray := view.ViewPoint(float64(i%p.Size.X)+0.5, float64(i/p.Size.X)+0.5, 1)
				drawn.Values[i] = float32(depthAlong(ray[0], -ray[1]))
			}
			p.CopyDepth(got, drawn)
			if max(p.Size.X, p.Size.Y) > 400 {
				t.Errorf("%s: a pinhole is %v", name, p.Size)
			}
		}

		distances, blind, wrongSide := lens.Distances(got), 0, 0
		for i, value := range got.Values {
			if value == 0 {
				blind++
				continue
			}
			x, y, _ := c.distortion.Undistort((float64(i%size.X)-intrinsics.CX)/intrinsics.FX, (float64(i/size.X)-intrinsics.CY)/intrinsics.FY)
			is := func(z float64) bool { return math.Abs(float64(value)/z-1) < 1e-6 }
			if !is(depthAlong(x, y)) {
				wrongSide++
			}
			if _, wall := surfaces(x, y); !is(wall) && !is(1/(500+0.9*x-y)) {
				t.Fatalf("%s: pixel %d is at %g, on neither surface", name, i, value)
			}
			if want := (mgl64.Vec3{x, y, 1}).Len() * float64(value); math.Abs(float64(distances.Values[i])/want-1) > 1e-6 {
				t.Fatalf("%s: pixel %d is %g away, want %g", name, i, distances.Values[i], want)
			}
		}
		if len(pinholes) < c.leastPinholes || (len(pinholes) > 1) != c.distortion.Fisheye || blind != lens.Blind() || (blind > 0) != c.distortion.Fisheye || wrongSide > 3 {
			t.Errorf("%s: %d pinholes, %d empty pixels, %d blind, %d on the wrong side", name, len(pinholes), blind, lens.Blind(), wrongSide)
		}
	}
}

func TestAPictureOfOnePixel(t *testing.T) {
	size := image.Pt(1, 1)
	lens, got := New(viewOf(t, scene.Framing{}, size), camerafile.Distortion{Fisheye: true}), image.NewRGBA(image.Rectangle{Max: size})
	for _, p := range lens.Pinholes(Matched, 64) {
		drawn := image.NewRGBA(image.Rectangle{Max: p.Size})
		texel, _ := p.TexelAt(image.Point{})
		drawn.Pix[drawn.PixOffset(texel.X, texel.Y)] = 200
		p.BlendPicture(got, drawn)
	}
	if got.Pix[0] != 200 {
		t.Errorf("the pixel is %v", got.Pix)
	}
}
