package render_test

import (
	"fmt"
	"image"
	"image/color"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// The bounds are compared with the depth that is already stored, not with the fragment's.
func TestDepthBoundsDropFragmentsByTheStoredDepth(t *testing.T) {
	// A ramp recedes to the right. A wall in front of it is drawn second. Both fill the picture.
	ramp, wall := [3]mgl32.Vec3{{0, 0, -4}, {8, 0, -3}, {0, 8, 0}}, [3]mgl32.Vec3{{}, {8, 0, 0}, {0, 8, 0}}
	dev := gputest.Open(t)
	if !dev.Adapter().DepthBounds && !gputest.OnSwiftShader() {
		t.Skip("this device has no depth bounds test; make test-platforms runs it on SwiftShader")
	}
	r := mustNew(t, dev, surfaceSheets(ramp, wall))
	// Seen orthographically, depth is (2 - z) / 10: 0.2 on the wall, and 0.6 + 0.0375x on the ramp.
	const camera, side = "eye=0,0,3 target=0,0,0 ortho=4 near=1 far=11", 16
	rampAt := func(column int) float64 { return 5 + 2 + 0.375*((float64(column)+0.5)/side*4-2) }
	for bounds, wantZ := range map[string]func(column int) float64{
		"0,1": func(int) float64 { return 3 },
		"0.6,1": func(column int) float64 {
			if column < side/2 {
				return rampAt(column)
			}
			return 3
		},
		"0,0.9": func(int) float64 { return 0 }, // the cleared depth is outside, so all is background
	} {
		setFlags(t, r, camera+" depth-bounds="+bounds)
		depth := mustRender(t, r, render.Request{Size: image.Pt(side, side), Depth: true}).Depth
		for i, got := range depth.Values {
			if want := wantZ(i % side); !(float64(got) > want-1e-3 && float64(got) < want+1e-3) {
				t.Fatalf("with bounds %s, pixel %d,%d is at %g, want %g", bounds, i%side, i/side, got, want)
			}
		}
	}
}

func TestATextureTooLargeForTheDeviceIsScaledDown(t *testing.T) {
	var warnings []string
	dev, err := gpu.Open(gpu.Options{
		Validate:  true,
		OnMessage: func(message string) { t.Error(message) },
		OnWarning: func(message string) { warnings = append(warnings, message) },
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = dev.Close() }) // its messages have failed the test already

	// The left half is red. The right is black and white stripes, whose mean in linear light encodes as 188.
	textured := func(width int, right func(x int) uint8) *scene.Scene {
		texture := image.NewNRGBA(image.Rect(0, 0, width, 1))
		for x := range width {
			texture.SetNRGBA(x, 0, color.NRGBA{R: 255, A: 255})
			if grey := right(x); x >= width/2 {
				texture.SetNRGBA(x, 0, color.NRGBA{grey, grey, grey, 255})
			}
		}
		s := surfaceSheets([3]mgl32.Vec3{{}, {1, 0, 0}, {0, 1, 0}})
		mesh := s.Instances[0].Mesh
		for _, p := range mesh.Positions {
			mesh.UVs = append(mesh.UVs, mgl32.Vec2{(p.X() + 1) / 2, 0.5})
		}
		mesh.Material = &scene.Material{Color: mgl32.Vec4{1, 1, 1, 1}, Texture: &scene.Texture{Name: "stripes", Image: texture}}
		return s
	}
	limit := dev.Adapter().MaxSize
	r := mustNew(t, dev, textured(limit, func(int) uint8 { return 188 }))
	setFlags(t, r, "view=color")
	want := mustPicture(t, r, geometrySize)
	mustSetScene(t, r, textured(2*limit, func(x int) uint8 { return uint8(x % 2 * 255) }))
	for range 2 {
		expectPixels(t, "scaled down", mustPicture(t, r, geometrySize), want.RGBAAt)
	}
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], fmt.Sprintf(`texture "stripes" is %dx1`, 2*limit)) {
		t.Errorf("the warnings are %q", warnings)
	}
}
