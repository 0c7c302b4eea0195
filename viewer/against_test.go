//go:build unix

package viewer

import (
	"image"
	"path/filepath"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/variant"
)

func TestTheSecondVersionFollowsItsFileTheCameraAndTheModel(t *testing.T) {
	options, file := facingCube(t), filepath.Join(t.TempDir(), "second.glsl")
	paint := func(color string) {
		saveFile(t, file, "vec4 effect(vec2 uv) { return isBackground(uv) ? vec4(0) : vec4("+color+", 1); }")
	}
	paint("1, 0, 0")
	var err error
	if options.Against, err = variant.Parse("--shader '"+file+"'", nil, nil); err != nil {
		t.Fatal(err)
	}
	options.Settings.Picture.Divider = 0.25
	v := openViewer(t, "cube", options)
	shows := func(want [3]uint8) bool {
		result, err := v.Renderer.Render(render.Request{Size: v.Size, Picture: true})
		if err != nil {
			t.Fatal(err)
		}
		at := v.Size.Div(2).Add(image.Pt(-5, 5))
		c := result.Picture.RGBAAt(at.X, at.Y)
		return [3]uint8{c.R, c.G, c.B} == want
	}
	if !shows([3]uint8{255, 0, 0}) || v.Sides[0] != "no shader" {
		t.Errorf("the right side is not red, or the labels are wrong: %q", v.Sides)
	}
	paint("0, 1, 0")
	drawUntil(t, v, "the saved shader shows", func() bool { return shows([3]uint8{0, 255, 0}) })

	v.Renderer.Settings.Camera.Eye, v.Renderer.Settings.Camera.Target = scene.Given(mgl64.Vec3{0, 0, 3}), scene.Given(mgl64.Vec3{0, 0, 9})
	draw(t, v, 1)
	if !shows([3]uint8{}) {
		t.Error("the right side still shows the cube after the camera has turned away")
	}
	dropTriangle(t, v)
	if got := v.side.Renderer.Result().Shot.Scene; got != v.Renderer.Result().Shot.Scene {
		t.Errorf("the right side still draws %s", got.Name)
	}
}
