// Package viewer is depthlookup's window: the event loop, the camera controls,
// dropped files and shaders that reload.
//
//	options := viewer.DefaultOptions()
//	options.Effects = []effects.Effect{myEffect}
//	err := viewer.Run(ctx, s, options)
//
// Call Run from the main goroutine, which this package keeps on the main thread
// as window systems require.
package viewer

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"os"
	"runtime"
	"slices"
	"time"
	"unsafe"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/ui"
	"github.com/depthlookup/depthlookup/variant"
)

func init() { runtime.LockOSThread() }

// Options say how the window starts. Begin with [DefaultOptions].
type Options struct {
	Settings render.Settings
	Session  ui.Session
	Device   gpu.Options
	// Size, if zero, is a depth image's own, or else [render.DefaultSize] times the display's scale.
	Size image.Point
	// Frames, if set, draws that many frames without pausing, and then closes.
	Frames int
	// Effects and Extensions add passes, and controls for their settings.
	Effects    []effects.Effect
	Extensions []render.Extension
	Shader     Shader
	// Against, if set, is a second version to show beyond the divider.
	Against *variant.Variant
	// Path is the file that the scene came from, if any, for "Copy as command".
	Path string
	// Image says how the file at Path was read, if it is a depth image. The overlay can change it.
	Image depthfile.Options
	// Started, if set, is called once the first frame has been prepared.
	Started func(*render.Renderer)
	// OnStuck, if set, is called from another goroutine when the context has ended and
	// the driver keeps [Run] from returning. All that it can do is end the process.
	OnStuck func()
}

// DefaultOptions returns those of the depthlookup command.
func DefaultOptions() Options {
	return Options{Settings: render.DefaultSettings(), Session: ui.DefaultSession()}
}

// A viewer joins the parts of a running window. Each of the parts has a file.
type viewer struct {
	ui.State
	window    *window
	device    *gpu.Device
	swapchain *gpu.Swapchain
	overlay   *ui.Overlay

	scene *scene.Scene
	path  string
	// added are the program's own effects, and started is Options.Started.
	added   []effects.Effect
	started func(*render.Renderer)
	// against is Options.Against, and side draws it. Both may be nil.
	against *variant.Variant
	side    *variant.Side
	// accepted is nil before the first frame.
	accepted *snapshot
	// hiddenOverlay is what Tab brings back.
	hiddenOverlay string
	noteExpires   time.Time

	tasks                tasks
	pace                 pace
	pointer              pointer
	picks                picks
	shader, secondShader liveShader
	image                liveImage
	trace                trace
	loading              context.CancelFunc
}

// Run shows a scene until the user closes the window or ctx ends.
func Run(ctx context.Context, s *scene.Scene, options Options) error {
	v := &viewer{}
	err := v.start(ctx, s, &options)
	if err == nil {
		defer v.watchForStuck(ctx, options.OnStuck)()
		err = v.loop(options.Frames)
	}
	return cmp.Or(err, v.close())
}

// start leaves whatever it has made for close, even when it fails.
func (v *viewer) start(ctx context.Context, s *scene.Scene, options *Options) (err error) {
	v.scene, v.path, v.hiddenOverlay = s, options.Path, "full"
	v.added, v.started = options.Effects, options.Started
	v.Session, v.Extensions, v.against = options.Session, options.Extensions, options.Against
	if !slices.Contains([]string{"full", "stats", "off"}, v.Session.Overlay) {
		return fmt.Errorf("the overlay is full, stats or off, not %q: start from DefaultOptions", v.Session.Overlay)
	}
	if err := v.chooseShader(options.Shader.options()); err != nil {
		return err
	}
	if err := cmp.Or(v.loadFirst(ctx, &v.shader, options.Frames > 0), v.loadFirst(ctx, &v.secondShader, options.Frames > 0)); err != nil {
		return err
	}
	if err := v.open(options); err != nil {
		return err
	}
	if err := v.makeRenderers(options.Settings); err != nil {
		return err
	}
	v.Image = options.Image
	v.image.shown, v.image.tried = v.imageRecipe(), v.imageRecipe()
	v.tasks.start(ctx)
	v.pace.wake()
	v.watchShaders()
	return nil
}

// makeRenderers makes one for each side of the divider.
func (v *viewer) makeRenderers(settings render.Settings) (err error) {
	if v.Renderer, err = render.New(v.device, v.scene); err != nil {
		return err
	}
	v.Renderer.Settings, v.Adapter = settings, v.device.Adapter()
	equip := func(r *render.Renderer, s *liveShader) error {
		s.renderer = r
		return cmp.Or(r.SetExtensions(v.Extensions...), v.installEffects(s))
	}
	if err := equip(v.Renderer, &v.shader); err != nil || v.against == nil {
		return err
	}
	if v.side, err = v.against.Beside(v.Renderer, v.device, v.scene); err != nil {
		return err
	}
	return equip(v.side.Renderer, &v.secondShader)
}

// windowHeadStart lets GLFW load its small libraries first. A process loads one at
// a time, so behind a large driver the window could do nothing in the meantime.
const windowHeadStart = 6 * time.Millisecond

// open starts the window, the device and the overlay together: each is slow, and
// needs the others only at its end.
func (v *viewer) open(options *Options) error {
	var windowErr, deviceErr error
	main, deviceOpen := make(mainThread), make(chan struct{})
	deviceOptions := options.Device
	deviceOptions.NoVSync = !options.Session.VSync
	deviceOptions.NewSurface = func(instance unsafe.Pointer) (surface uint64, err error) {
		main.call(func() { // on macOS this gives the window's view a layer, which only the main thread may do
			err = windowErr
			if err == nil {
				surface, err = v.window.newSurface(instance)
			}
		})
		return surface, err
	}
	go func() {
		defer close(deviceOpen)
		time.Sleep(windowHeadStart)
		v.device, deviceErr = gpu.Open(deviceOptions)
	}()
	v.window, windowErr = openWindow(title(v.scene), cmp.Or(options.Size, windowSizeFor(v.scene)))
	if windowErr == nil {
		v.newOverlay()
	}
	main.serveUntil(deviceOpen, windowErr == nil && v.window.resizeBlocksEvents)
	if err := cmp.Or(windowErr, deviceErr); err != nil {
		return err
	}
	v.swapchain, deviceErr = v.device.NewSwapchain()
	return deviceErr
}

func (v *viewer) newOverlay() {
	if v.overlay != nil {
		v.overlay.Close()
	}
	v.overlay = ui.New(v.window.scale)
	v.overlay.SetClipboard(v.window)
}

func (v *viewer) close() (err error) {
	v.tasks.stop()
	v.side.Release()
	if v.Renderer != nil {
		v.Renderer.Release()
	}
	v.swapchain.Release()
	if v.device != nil {
		err = v.device.Close()
	}
	if v.overlay != nil {
		v.overlay.Close()
	}
	if v.window != nil {
		glfw.Terminate()
	}
	return err
}

func title(s *scene.Scene) string { return "depthlookup - " + plain.Text(s.Name) }

// complain shows a problem, and prints it too, since the overlay may be off.
func (v *viewer) complain(err error) {
	if v.Problem != err.Error() {
		v.Problem = err.Error()
		fmt.Fprintln(os.Stderr, plain.Lines(v.Problem))
	}
}
