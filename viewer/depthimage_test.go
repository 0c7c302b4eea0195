//go:build unix

package viewer

import (
	"image"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// openRamp drops on a window a 160×120 depth image whose values are 1000 + x.
func openRamp(t *testing.T) *viewer {
	ramp := scene.Map{Width: 160, Height: 120, Channels: 1}
	for i := range ramp.Width * ramp.Height {
		ramp.Values = append(ramp.Values, float32(1000+i%ramp.Width))
	}
	path := filepath.Join(t.TempDir(), "ramp.exr")
	if _, err := (depthfile.Writer{}).Write(path, ramp, scene.DepthMap); err != nil {
		t.Fatal(err)
	}
	v := openViewer(t, "cube", facingCube(t))
	send(t, v, event{kind: dropped, paths: []string{path}})
	drawUntil(t, v, "the image is shown at its own size", func() bool { return v.scene.Image != nil && v.Size == image.Pt(160, 120) })
	return v
}

func readingAt(t *testing.T, v *viewer, x, y float64) render.Reading {
	t.Helper()
	v.Pins = nil
	send(t, v, moveTo(x, y), press(glfw.KeyP, "p"))
	drawUntil(t, v, "the pin is placed", func() bool { return len(v.Pins) == 1 })
	return v.Pins[0]
}

func TestADroppedDepthImageZoomsOrbitsAndComesBack(t *testing.T) {
	v := openRamp(t)
	wantColumn := func(when string, x, column float64) {
		t.Helper()
		if got := readingAt(t, v, x, 60.5); got.File.Value != 1000+column || math.Abs(got.Z-1000-column) > 0.01 {
			t.Errorf("%s, x = %g shows the value %g at z = %g, want %g", when, x, got.File.Value, got.Z, 1000+column)
		}
	}
	wantColumn("at first", 40.5, 40)
	send(t, v, press(glfw.KeyZ, "z"))
	wantColumn("after Z", 40.5+2*closePixel, 42)
	send(t, v, event{kind: wheel, at: mgl64.Vec2{0, 3}})
	wantColumn("after the wheel", 40.5+3*closePixel-2, 42)

	send(t, v, hold(glfw.MouseButtonLeft, glfw.Press), moveTo(95, 65), hold(glfw.MouseButtonLeft, glfw.Release))
	if got := readingAt(t, v, 80, 60); got.File.Known || math.Abs(got.World.Z()+1080) > 80 {
		t.Errorf("after a drag, the middle shows %+v, want a point on the surface", got)
	}
	send(t, v, press(glfw.KeyF, "f"))
	wantColumn("after F", 150.5, 150)
}

func TestADepthImagesControlsReadItAgain(t *testing.T) {
	v := openRamp(t)
	v.Image.Scale = scene.Given(500.0)
	drawUntil(t, v, "the new scale is used", func() bool { return v.scene.Image.Z[0] == 2 })

	v.Image.Is = scene.Given("stored") // no value is then valid
	drawUntil(t, v, "the control goes back", func() bool { return !v.Image.Is.Given })
	if !strings.Contains(v.Problem, "no pixel is valid") {
		t.Errorf("the problem is %q", v.Problem)
	}

	photo := filepath.Join(t.TempDir(), "photo.png")
	if err := depthfile.WritePicture(photo, &image.RGBA{Pix: []byte{255, 0, 0, 255}, Stride: 4, Rect: image.Rect(0, 0, 1, 1)}); err != nil {
		t.Fatal(err)
	}
	send(t, v, event{kind: dropped, paths: []string{photo}})
	drawUntil(t, v, "the dropped picture colours the image", func() bool { return v.scene.Image.Color != nil })
	v.copyCommand()
	if command, _ := v.window.Text(); !strings.Contains(command, " --depth-scale=500 --color="+photo+" ") {
		t.Errorf("the copied command is %s", command)
	}
}
