//go:build unix

package viewer

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/xtest"
	"github.com/depthlookup/depthlookup/scene"
)

// facingCube looks at the cube's +z face from 2.5 away, with no panel in the way.
func facingCube(tb testing.TB) Options {
	options := smallOptions(tb)
	options.Session.Overlay, options.Settings.Camera.Eye = "off", scene.Given(mgl64.Vec3{0, 0, 3})
	return options
}

func moveTo(x, y float64) event { return event{kind: moved, at: mgl64.Vec2{x, y}} }

func press(k glfw.Key, letter string) event {
	return event{kind: key, key: k, letter: letter, action: glfw.Press}
}

func hold(b glfw.MouseButton, action glfw.Action) event {
	return event{kind: button, button: b, action: action}
}

func TestPinsMeasureAcrossAFace(t *testing.T) {
	v := openViewer(t, "cube", facingCube(t))
	for i, x := range []float64{80, 120} {
		send(t, v, moveTo(x, 75), press(glfw.KeyP, "p"))
		drawUntil(t, v, "the pin is placed", func() bool { return len(v.Pins) == i+1 })
	}
	want := 40.0 / 150 * 2 * math.Tan(math.Pi/8) * 2.5
	if got := v.Pins[0].World.Sub(v.Pins[1].World).Len(); math.Abs(got-want) > 1e-5 {
		t.Errorf("the pins are %g apart, want %g", got, want)
	}
}

func TestAClickFocusesTheLens(t *testing.T) {
	options := facingCube(t)
	options.Settings.DOF.On = true
	v := openViewer(t, "cube", options)
	send(t, v, moveTo(100, 75), hold(glfw.MouseButtonLeft, glfw.Press), hold(glfw.MouseButtonLeft, glfw.Release))
	focus := &v.Renderer.Settings.DOF.Focus
	drawUntil(t, v, "the lens is focused", func() bool { return focus.Given })
	if math.Abs(focus.Value-2.5) > 1e-5 {
		t.Errorf("the focus is at %g, want 2.5", focus.Value)
	}
}

func TestDFliesWhileTheRightButtonIsHeld(t *testing.T) {
	v := openViewer(t, "cube", facingCube(t))
	send(t, v, moveTo(100, 75), hold(glfw.MouseButtonRight, glfw.Press), press(glfw.KeyD, "d"))
	draw(t, v, 3)
	if eye := v.Renderer.Result().Shot.Eye; eye.X() <= 0 || eye.Z() != 3 || v.Renderer.Result().View != "depth" {
		t.Errorf("the eye is at %v and the view is %s, want depth from further right", eye, v.Renderer.Result().View)
	}
}

func TestTheDividerDragsWithoutMovingTheCamera(t *testing.T) {
	options := facingCube(t)
	options.Settings.Picture.Layout = "split"
	v := openViewer(t, "cube", options)
	send(t, v, moveTo(102, 20), hold(glfw.MouseButtonLeft, glfw.Press), moveTo(50, 40), hold(glfw.MouseButtonLeft, glfw.Release))
	if result := v.Renderer.Result(); result.Placement.Area.Min.X != 50 || result.Shot.Eye != (mgl64.Vec3{0, 0, 3}) {
		t.Errorf("the view starts at %d with the eye at %v, want 50 and 0,0,3", result.Placement.Area.Min.X, result.Shot.Eye)
	}
}

func TestADroppedFileReplacesTheSceneUnlessItFails(t *testing.T) {
	folder := t.TempDir()
	good, bad := filepath.Join(folder, "tri ##angle.obj"), filepath.Join(folder, "bad.obj")
	for path, face := range map[string]string{good: "f 1 2 3", bad: "f 1 2 9"} {
		if err := os.WriteFile(path, []byte("v 0 0 0\nv 100 0 0\nv 0 100 0\n"+face), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	options := facingCube(t)
	options.Session.Overlay = "full"
	v := openViewer(t, "cube", options)

	send(t, v, event{kind: dropped, paths: []string{bad}})
	drawUntil(t, v, "the error is shown", func() bool { return v.Problem != "" })
	if !strings.Contains(v.Problem, "bad.obj") || v.Renderer.Result().Shot.Scene.Name != "cube" || v.Busy != "" {
		t.Errorf("the problem is %q in %s, busy with %q", v.Problem, v.Renderer.Result().Shot.Scene.Name, v.Busy)
	}

	send(t, v, event{kind: dropped, paths: []string{"side.mtl", good, "side.png"}})
	drawUntil(t, v, "the model is shown", func() bool { return v.Renderer.Result().Shot.Scene.Name == filepath.Base(good) })
	if shot := v.Renderer.Result().Shot; shot.Target != (mgl64.Vec3{50, 50, 0}) || shot.Eye.Len() < 100 || v.Problem != "" {
		t.Errorf("the camera looks from %v at %v, with the problem %q", shot.Eye, shot.Target, v.Problem)
	}
}

func TestTheTracerScoresTheViewAndRestartsWhenTheCameraMoves(t *testing.T) {
	options := smallOptions(t)
	options.Session.Overlay, options.Session.Trace = "stats", true
	options.Settings.Picture.View = scene.Given("normals")
	v := openViewer(t, "cube", options)
	scored := func() bool { return v.Renderer.Result().Score.Pixels > 0 }
	drawUntil(t, v, "the view is scored", scored)
	before := v.Renderer.Result().Score
	if v.Renderer.Result().View != "error" || before.RMS > 10 {
		t.Errorf("the view is %s, with an error of %g degrees", v.Renderer.Result().View, before.RMS)
	}
	send(t, v, event{kind: wheel, at: mgl64.Vec2{0, -3}})
	if v.Renderer.Result().View != "normals" {
		t.Errorf("after a move the view is %s, want normals until the new trace is done", v.Renderer.Result().View)
	}
	drawUntil(t, v, "the view is scored again", scored)
	if v.Renderer.Result().Score.Pixels >= before.Pixels {
		t.Errorf("from further away the cube covers %d pixels, against %d", v.Renderer.Result().Score.Pixels, before.Pixels)
	}
}

func TestAStillWindowComesToRestOnTheExactRange(t *testing.T) {
	options := smallOptions(t)
	v := openViewer(t, "cube", options)
	v.Renderer.Settings.Camera.Eye = scene.Given(mgl64.Vec3{20, 20, 20})
	draw(t, v, 1)
	xtest.Eventually(t, "the window rests", func() bool {
		if _, err := v.turn(); err != nil {
			t.Fatal(err)
		}
		return !v.hasWork()
	})
	if m := v.Renderer.Result().Histogram; m.Shown != m.Visible || m.Shown[0] < 33 {
		t.Errorf("the range rests at %v, while %v is visible", m.Shown, m.Visible)
	}
}

func TestASteadyFrameAllocatesLittle(t *testing.T) {
	for overlay, most := range map[string]float64{"off": 0, "stats": 10} {
		t.Run(overlay, func(t *testing.T) {
			options := smallOptions(t)
			options.Session.Overlay, options.Session.Paused = overlay, false
			v := openViewer(t, "cube", options)
			draw(t, v, 20)
			if got := testing.AllocsPerRun(200, func() { draw(t, v, 1) }); got > most {
				t.Errorf("a frame makes %g allocations, want at most %g", got, most)
			}
		})
	}
}
