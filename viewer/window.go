package viewer

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"runtime"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/render"
)

// largestWindow is the most that X11 can address. The device's own limit is checked later.
const largestWindow = 32767

// A window wraps GLFW's, and remembers what its callbacks last reported, because
// asking GLFW again costs a round trip to the display server.
type window struct {
	*glfw.Window
	// size is in pixels. Pointer positions come in other units on some systems.
	size          image.Point
	pixelsPerUnit float64
	scale         float32
	minimized     bool
	events        []event
	// requestedSize is the size in pixels that was asked for, until the display's scale is known.
	requestedSize image.Point
	// resizeBlocksEvents is set on systems where GLFW does not return from
	// handling events until the user lets go of the window's edge.
	resizeBlocksEvents bool
	// There the refresh callback calls redraw, if mayRedraw says that no frame is being drawn.
	redraw    func() error
	mayRedraw bool
	redrawErr error
}

type eventKind uint8

const (
	moved eventKind = iota
	left
	button
	wheel
	key
	typed
	dropped
	exposed
	rescaled
)

// An event is one input. Callbacks only queue them, so that they are handled in order, at one place.
type event struct {
	kind   eventKind
	at     mgl64.Vec2 // pixels, or the wheel's notches
	button glfw.MouseButton
	key    glfw.Key
	letter string // what the key is labelled, in the user's layout
	action glfw.Action
	mods   glfw.ModifierKey
	char   rune
	paths  []string
}

func openWindow(title string, size image.Point) (*window, error) {
	if max(size.X, size.Y) > largestWindow {
		return nil, fmt.Errorf("--size %dx%d is too large for a window: keep each side within %d", size.X, size.Y, largestWindow)
	}
	if err := startGLFW(); err != nil {
		return nil, err
	}
	glfw.WindowHint(glfw.ClientAPI, glfw.NoAPI)
	glfw.WindowHintString(glfw.X11ClassName, "depthlookup")
	glfw.WindowHintString(glfw.X11InstanceName, "depthlookup")
	w := &window{requestedSize: size, resizeBlocksEvents: runtime.GOOS == "windows" || runtime.GOOS == "darwin"}
	if size == (image.Point{}) {
		size = render.DefaultSize()
		glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	}
	handle, err := checkedWindow(func() (*glfw.Window, error) { return glfw.CreateWindow(size.X, size.Y, title, nil, nil) })
	if err == nil {
		err = findVulkanLoader() // now, while the driver is still starting
	}
	if err != nil {
		glfw.Terminate()
		return nil, err
	}
	w.Window = handle
	scale, _ := w.GetContentScale()
	w.scale = cmp.Or(scale, 1)
	w.resized(w.GetFramebufferSize())
	w.listen()
	w.applyRequestedSize()
	return w, nil
}

func (w *window) resized(width, height int) {
	units, _ := w.GetSize()
	w.size, w.pixelsPerUnit = image.Pt(width, height), float64(width)/float64(max(units, 1))
	if w.pixelsPerUnit == 1 && w.size != w.requestedSize {
		w.requestedSize = image.Point{} // the user or the desktop has chosen another
	}
	w.queue(event{kind: exposed})
}

// applyRequestedSize shrinks a window that a scaled display has enlarged. Wayland and
// macOS size windows in units of several pixels, and Wayland tells how many only
// after the first frame. A side is rounded up to a whole unit.
func (w *window) applyRequestedSize() {
	pixels := w.requestedSize
	if pixels == (image.Point{}) || w.pixelsPerUnit <= 1 {
		return
	}
	w.requestedSize = image.Point{}
	units := func(side int) int { return int(math.Ceil(float64(side) / w.pixelsPerUnit)) }
	w.SetSize(units(pixels.X), units(pixels.Y))
}

// refreshed is called when the window's contents need to be drawn again.
func (w *window) refreshed() {
	w.queue(event{kind: exposed})
	if w.redraw != nil && w.mayRedraw {
		w.mayRedraw = false // drawing may itself cause a refresh
		w.redrawErr = w.redraw()
		w.mayRedraw = w.redrawErr == nil
	}
}

func (w *window) queue(e event) { w.events = append(w.events, e) }

func (w *window) listen() {
	w.SetFramebufferSizeCallback(func(_ *glfw.Window, width, height int) { w.resized(width, height) })
	w.SetRefreshCallback(func(*glfw.Window) { w.refreshed() })
	w.SetIconifyCallback(func(_ *glfw.Window, minimized bool) {
		w.minimized = minimized
		w.queue(event{kind: exposed})
	})
	w.SetContentScaleCallback(func(_ *glfw.Window, scale, _ float32) {
		w.scale = scale
		w.queue(event{kind: rescaled})
	})
	w.SetCursorPosCallback(func(_ *glfw.Window, x, y float64) {
		w.queue(event{kind: moved, at: mgl64.Vec2{x, y}.Mul(w.pixelsPerUnit)})
	})
	w.SetCursorEnterCallback(func(_ *glfw.Window, entered bool) {
		switch {
		case !entered:
			w.queue(event{kind: left})
		case !builtForWayland(): // where GLFW knows no position until the pointer moves
			x, y := w.GetCursorPos()
			w.queue(event{kind: moved, at: mgl64.Vec2{x, y}.Mul(w.pixelsPerUnit)})
		}
	})
	w.SetMouseButtonCallback(func(_ *glfw.Window, b glfw.MouseButton, action glfw.Action, mods glfw.ModifierKey) {
		w.queue(event{kind: button, button: b, action: action, mods: mods})
	})
	w.SetScrollCallback(func(_ *glfw.Window, x, y float64) { w.queue(event{kind: wheel, at: mgl64.Vec2{x, y}}) })
	w.SetKeyCallback(func(_ *glfw.Window, k glfw.Key, _ int, action glfw.Action, mods glfw.ModifierKey) {
		w.queue(event{kind: key, key: k, letter: letterOn(k), action: action, mods: mods})
	})
	w.SetCharCallback(func(_ *glfw.Window, char rune) { w.queue(event{kind: typed, char: char}) })
	w.SetDropCallback(func(_ *glfw.Window, paths []string) { w.queue(event{kind: dropped, paths: paths}) })
}

// letterOn returns the Latin letter that a key types, or the one in its place on a US keyboard.
func letterOn(k glfw.Key) string {
	if k < glfw.KeyApostrophe || k > glfw.KeyWorld2 {
		return ""
	}
	name := glfw.GetKeyName(k, 0)
	if len(name) != 1 && k >= glfw.KeyA && k <= glfw.KeyZ {
		return string(rune('a' + k - glfw.KeyA))
	}
	return name
}

// visible reports whether there is anything to draw on.
func (w *window) visible() bool { return !w.minimized && w.size.X > 0 && w.size.Y > 0 }

func (w *window) newSurface(instance unsafe.Pointer) (uint64, error) {
	address, err := w.CreateWindowSurface((*byte)(instance), nil)
	if err != nil {
		return 0, fmt.Errorf("the Vulkan driver cannot draw to this display: %w", err)
	}
	// GLFW returns the address of a variable that nothing keeps alive, so read it at once.
	return **(**uint64)(unsafe.Pointer(&address)), nil
}

// Text and SetText make the window a ui.Clipboard.
func (w *window) Text() (string, error) { return w.GetClipboardString(), nil }
func (w *window) SetText(text string)   { w.SetClipboardString(text) }
