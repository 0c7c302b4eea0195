//go:build platforms

package platforms

import (
	"fmt"
	"image"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/depthlookup/depthlookup/internal/xtest"
)

// plainDesktop leaves nothing on weston's screen but the window under test.
const plainDesktop = `[core]
idle-time=0
[shell]
background-color=0xff002244
panel-position=none
locking=false
startup-animation=none
close-animation=none
[input-method]
path=
`

// startWeston starts a compositor, and points the test's later programs at it.
func startWeston(t *testing.T, args ...string) process {
	t.Helper()
	// A socket's path must be short, and t.TempDir's holds the test's name.
	folder := must(os.MkdirTemp("", "weston")) //nolint:usetesting // see above
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	config := filepath.Join(folder, "weston.ini")
	writeFile(t, config, plainDesktop)
	t.Setenv("XDG_RUNTIME_DIR", folder)
	weston := command{"weston", "--config=" + config, "--socket=test"}.with(args...).start(t, folder)
	xtest.Eventually(t, "weston listens", func() bool {
		_, err := os.Stat(filepath.Join(folder, "test"))
		return err == nil
	})
	t.Setenv("WAYLAND_DISPLAY", "test")
	return weston
}

// startDesktop starts weston in an X window, so that the X tools can drive it.
func startDesktop(t *testing.T, scale int) (process, xtest.Window) {
	t.Helper()
	xtest.Display(t)
	weston := startWeston(t, "--backend=x11-backend.so", "--use-pixman", "--width=760", "--height=560", fmt.Sprint("--scale=", scale))
	screen := xtest.FindByClass(t, "Weston Compositor")
	parkPointer(screen, scale)
	return weston, screen
}

// parkPointer moves the pointer to the last pixel, since weston draws it into its picture.
func parkPointer(screen xtest.Window, scale int) {
	screen.Do("mousemove --window WINDOW %d %d", 760*scale-1, 560*scale-1)
}

var onWayland = wayland.under("env", "-u", "DISPLAY")

func TestTheWindowOnWayland(t *testing.T) {
	depth, color := rendered(t, smallPicture...), rendered(t, smallPicture.with("--view=color")...)
	for scale := 1; scale <= 2; scale++ {
		t.Run(fmt.Sprint("scale ", scale), func(t *testing.T) {
			_, screen := startDesktop(t, scale)
			p := onWayland.with(smallPicture...).with("--validate", "--paused", "--overlay=off").start(t, t.TempDir())
			// At scale 2 the window starts out doubled, and then shrinks to the size that was asked for.
			corner, _ := locate(screen.Shows("what render draws, pixel for pixel", contains(depth)), depth)
			screen.Do("key d")
			screen.Shows("colour", contains(color))

			screen.Drag(1, corner.Add(image.Pt(200, 150)), corner.Add(image.Pt(260, 170)))
			parkPointer(screen, scale)
			screen.Do("key d")
			screen.Shows("another side", func(s *image.RGBA) bool { return lacks(color)(s) && lacks(depth)(s) })
			screen.Do("key f")
			screen.Shows("the first side", contains(depth))
			screen.Do("key Escape")
			if said := p.succeeds(); said != "" {
				t.Errorf("it printed %q", said)
			}
		})
	}
}

// Wayland's swapchain images alternate, and Xvfb's do not. The overlay downloads a histogram in each frame.
func TestBothValidationLayersAreSilentOnWayland(t *testing.T) {
	startDesktop(t, 1)
	frames := onWayland.with("--size=480x360", "--validate", "--frames=30")
	for _, c := range []command{frames, frames.under(filepath.Join(root, "scripts/swiftshader.sh"), "--layer-only")} {
		if said := c.run(t, t.TempDir()); said != "" {
			t.Errorf("%v printed %q", c, said)
		}
	}
}

// A compositor asks a hidden window for no frames, so its present never returns.
// A compositor that is stopped does the same, and weston has no key that minimises.
func TestAWindowThatCannotPresentStillEndsOnSIGTERM(t *testing.T) {
	weston, screen := startDesktop(t, 1)
	p := onWayland.with("--size=480x360", "--overlay=off").start(t, t.TempDir())
	screen.Shows("the window", contains(rendered(t, "--size=480x360").SubImage(image.Rect(0, 0, 480, 8)).(*image.RGBA)))
	weston.signal(syscall.SIGSTOP)
	xtest.Rests(t, p.Process.Pid)
	p.signal(syscall.SIGTERM)
	p.succeeds()
}

func TestEachBuildSaysWhatItsDisplayLacks(t *testing.T) {
	wayland.under("env", "XDG_RUNTIME_DIR="+t.TempDir()).failsWith(t, "this build needs Wayland")
	startWeston(t, "--backend=headless-backend.so")
	native.under("env", "-u", "DISPLAY").failsWith(t, "this build needs X11")
	onWayland.failsWith(t, "has no seat")
}
