//go:build unix

package viewer

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// The tests in this file change one thing in a window while another is in use.

func saveFile(tb testing.TB, path, text string) {
	tb.Helper()
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		tb.Fatal(err)
	}
}

// dropTriangle drops a model a hundred times the cube's size on the window, and waits for it.
func dropTriangle(tb testing.TB, v *viewer) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "triangle.obj")
	saveFile(tb, path, "v 0 0 0\nv 100 0 0\nv 0 100 0\nf 1 2 3\n")
	send(tb, v, event{kind: dropped, paths: []string{path}})
	drawUntil(tb, v, "the model is shown", func() bool { return v.Renderer.Result().Shot.Scene.Name == "triangle.obj" })
}

func TestTheTracerFollowsTheModelAndTheTime(t *testing.T) {
	options := smallOptions(t)
	options.Session.Overlay, options.Session.Trace = "stats", true
	v := openViewer(t, "cube", options)
	expectTrueDepth := func(when string) {
		t.Helper()
		drawUntil(t, v, "the view is scored "+when, func() bool { return v.Renderer.Result().Score.Pixels > 0 })
		result := v.Renderer.Result()
		// One wrong pixel on an outline costs a whole depth, so the bound is loose. Another shape is far beyond it.
		if result.Score.Pixels < 1000 || result.Score.RMS > 0.1*result.Shot.Bounds.Radius() {
			t.Errorf("%s the score is %+v", when, result.Score)
		}
	}
	expectTrueDepth("at first")
	dropTriangle(t, v)
	expectTrueDepth("after a drop")
	v.openBuiltin("cube")
	draw(t, v, 1)
	expectTrueDepth("back on the cube")
	v.Renderer.Settings.Time = 15
	draw(t, v, 1)
	expectTrueDepth("at another time")
}

func TestAnotherModelResetsLengthsAndKeepsTheOtherSettings(t *testing.T) {
	options := smallOptions(t)
	s := &options.Settings
	s.AO.On, s.DOF.On, s.Depth.ReverseZ, s.Picture.Invert, s.Picture.Layout = true, true, true, true, "split"
	s.Light = scene.Given(mgl64.Vec3{1, 2, 3})
	want := *s
	s.Picture.Range, s.AO.Radius = scene.Given(mgl64.Vec2{2, 4}), scene.Given(0.25)
	s.DOF.Focus, s.DOF.Aperture = scene.Given(2.5), scene.Given(0.1)
	s.Camera.Eye, s.Camera.Near, s.Camera.Far, s.Time = scene.Given(mgl64.Vec3{0, 0, 3}), scene.Given(1.0), scene.Given(5.0), 7
	v := openViewer(t, "cube", options)
	dropTriangle(t, v)

	got := v.Renderer.Settings
	for _, length := range []*scene.Optional[float64]{&got.AO.Radius, &got.DOF.Focus, &got.DOF.Aperture} {
		length.Value = 0 // it means nothing unless it is given
	}
	got.Picture.Range.Value = mgl64.Vec2{}
	if got != want {
		t.Errorf("the settings are\n%+v, want\n%+v", got, want)
	}
}

func TestAShadersSlidersOutliveASaveAMistakeAndAnotherModel(t *testing.T) {
	options := facingCube(t)
	options.Shader = Shader{File: filepath.Join(t.TempDir(), "mine.glsl"), As: render.AsAO}
	save := func(untouched float64, body string) {
		saveFile(t, options.Shader.File, fmt.Sprintf(
			"#pragma slider(moved, 0, 0, 1)\n#pragma slider(untouched, %g, 0, 1)\nvec4 effect(vec2 uv) { %s }\n", untouched, body))
	}
	const sum = "return vec4(moved + untouched);"
	save(0.125, sum)
	v := openViewer(t, "cube", options)
	value := func() float32 {
		result, err := v.Renderer.Render(render.Request{Size: v.Size, AO: true})
		if err != nil {
			t.Fatal(err)
		}
		return result.AO.At(v.Size.X/2-5, v.Size.Y/2+5, 0)
	}
	if err := v.shader.running.Settings()[0].Set("0.5"); err != nil {
		t.Fatal(err)
	}

	save(0.125, "return mistake;")
	drawUntil(t, v, "the mistake is shown", func() bool { return v.Problem != "" })
	save(0.25, sum)
	drawUntil(t, v, "the shader is mended", func() bool { return v.Problem == "" })
	if got := value(); got != 0.75 {
		t.Errorf("after a save the shader gives %g, want the moved slider's 0.5 and the new default's 0.25", got)
	}
	dropTriangle(t, v)
	if got := value(); got != 0.75 {
		t.Errorf("on another model the shader gives %g, want 0.75", got)
	}
}
