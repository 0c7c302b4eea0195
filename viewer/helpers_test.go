//go:build unix

package viewer

import (
	"image"
	"runtime"
	"testing"

	"github.com/depthlookup/depthlookup/internal/xtest"
	"github.com/depthlookup/depthlookup/scene"
)

// smallOptions are those of a small, validated window that holds still.
func smallOptions(tb testing.TB) Options {
	options := DefaultOptions()
	options.Size, options.Session.VSync, options.Session.Paused = image.Pt(200, 150), false, true
	options.Device.Validate, options.Device.OnMessage = true, func(message string) { tb.Error(message) }
	return options
}

// claimDisplay also pins the test to one thread, which is all that X11 asks of GLFW's callers.
func claimDisplay(tb testing.TB) {
	tb.Helper()
	xtest.Display(tb)
	runtime.LockOSThread()
	tb.Cleanup(runtime.UnlockOSThread)
}

func builtin(tb testing.TB, name string) *scene.Scene {
	tb.Helper()
	s, err := scene.Builtin(name)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// openViewer opens a window whose turns the test takes itself, and draws its first frame.
func openViewer(tb testing.TB, name string, options Options) *viewer {
	tb.Helper()
	claimDisplay(tb)
	v := &viewer{}
	tb.Cleanup(func() {
		if err := v.close(); err != nil {
			tb.Error(err)
		}
	})
	if err := v.start(tb.Context(), builtin(tb, name), &options); err != nil {
		tb.Fatal(err)
	}
	draw(tb, v, 1)
	return v
}

func draw(tb testing.TB, v *viewer, frames int) {
	tb.Helper()
	if err := v.loop(frames); err != nil {
		tb.Fatal(err)
	}
}

func drawUntil(tb testing.TB, v *viewer, what string, done func() bool) {
	tb.Helper()
	xtest.Eventually(tb, what, func() bool {
		draw(tb, v, 1)
		return done()
	})
}

// send handles events as if they had come from the display.
func send(tb testing.TB, v *viewer, events ...event) {
	tb.Helper()
	v.window.events = append(v.window.events, events...)
	draw(tb, v, 1)
}
