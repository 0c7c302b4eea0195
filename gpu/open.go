package gpu

import (
	"errors"
	"fmt"
	"image"
	"os"
	"strings"
	"unsafe"

	vk "github.com/vulkan-go/vulkan"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/system"
)

// Options choose a device. The zero value opens the best one, with no window.
type Options struct {
	// Device is an index from [Adapters] or part of a name. If it is empty,
	// discrete devices come first, then integrated ones, then the CPU.
	Device string `flag:"device" control:"none" help:"the device to draw on, by index or part of its name; see the info command"`
	// Validate turns on core and synchronization validation. Any message makes
	// [Device.Close] fail.
	Validate bool `flag:"validate" control:"none" help:"run under core and synchronization validation, and fail on any message"`
	// OnMessage receives the validation messages, which otherwise go to standard error.
	OnMessage func(message string)
	// OnWarning receives each [Device.Warn], which otherwise goes to standard error.
	OnWarning func(message string)
	// NewSurface, for a window, makes a VkSurfaceKHR from a VkInstance. It is
	// called once for each device that is tried.
	NewSurface func(instance unsafe.Pointer) (surface uint64, err error)
	// NoVSync says that the window starts with vsync off, so that its first swapchain need not be made twice.
	NoVSync bool
}

var (
	errCannotDraw    = errors.New("it has no queue that both draws and computes")
	errCannotPresent = errors.New("it cannot draw to this display")
)

// Open opens a device. If the preferred one fails, as a laptop's second GPU can,
// Open warns and takes the next. It never replaces a device that [Options.Device] names.
func Open(opts Options) (*Device, error) {
	in, err := openInstance(opts)
	if err != nil {
		return nil, err
	}
	d, err := in.openFirstWorking(opts)
	if err != nil {
		in.close()
	}
	return d, err
}

func (in *instance) openFirstWorking(opts Options) (*Device, error) {
	adapters, err := in.adapters()
	if err != nil {
		return nil, err
	}
	if adapters, err = candidates(adapters, opts.Device); err != nil {
		return nil, err
	}
	var failures openFailures
	for _, adapter := range adapters {
		d := newDevice(in, adapter, opts.OnWarning)
		// Each device gets a new surface, since a failure may have spoiled the last.
		if err := d.createSurface(opts.NewSurface); err != nil {
			return nil, err
		}
		err := d.start(!opts.NoVSync)
		if err == nil {
			if failures != nil {
				d.Warn(fmt.Sprintf("%s; drawing on %s instead", failures.Error(), adapter.label()))
			}
			return d, nil
		}
		d.destroy()
		failures = append(failures, openFailure{adapter.label(), err})
		// A name that fits several devices means the first of them that suits the display.
		if opts.Device != "" && !errors.Is(err, errCannotPresent) {
			break
		}
	}
	return nil, fmt.Errorf("%w: choose another device, or %s", failures, system.Advice.Driver)
}

func (a *Adapter) label() string { return fmt.Sprintf("device %d (%s)", a.Index, a.Name) }

func (d *Device) createSurface(newSurface func(unsafe.Pointer) (uint64, error)) error {
	if newSurface == nil {
		return nil
	}
	surface, err := newSurface(unsafe.Pointer(d.instance.handle))
	if err == nil {
		d.surface = *(*vk.Surface)(unsafe.Pointer(&surface))
	}
	return err
}

// start takes the device as far as its first swapchain, because some drivers
// claim to support a display and fail only there.
func (d *Device) start(vsync bool) error {
	presents := d.surface != vk.NullSurface
	extensions, err := extensionsOf(d.adapter.physical)
	if err != nil {
		return err
	}
	queues, found, err := queuesOf(d.adapter.physical, d.surface)
	switch {
	case err != nil:
		return err
	case presents && (!found || !extensions[swapchainExtension]):
		return errCannotPresent
	case !found:
		return errCannotDraw
	}
	d.queues = queues
	if err := d.createLogical(extensions); err != nil || !presents {
		return err
	}
	return d.createFirstSwapchain(vsync)
}

func (d *Device) createFirstSwapchain(vsync bool) (err error) {
	if d.firstSwapchain, err = d.NewSwapchain(); err != nil {
		return err
	}
	// On Wayland only the caller knows the window's size, so any size must do for now.
	err = d.firstSwapchain.Update(image.Pt(1, 1), vsync)
	if errors.Is(err, ErrOutOfDate) {
		return nil // the window is minimised or changing, which is no fault of the device
	}
	d.firstSwapchain.window = d.firstSwapchain.size
	return err
}

// Warn tells the user, in one line, that something was done differently to suit the device.
func (d *Device) Warn(message string) {
	if d.onWarning != nil {
		d.onWarning(message)
		return
	}
	fmt.Fprintln(os.Stderr, "depthlookup: warning:", plain.Text(message))
}

// openFailures is an error that says why each device that was tried could not be used.
type openFailures []openFailure

type openFailure struct {
	device string
	cause  error
}

func (f openFailures) Error() string {
	reasons := make([]string, len(f))
	for i, failure := range f {
		reason := failure.cause.Error()
		// The usual wording would mislead here: a lost surface does not mean that the display has gone.
		if failed, ok := errors.AsType[callError](failure.cause); ok {
			reason = failed.brief()
		}
		reasons[i] = fmt.Sprintf("cannot use %s: %s", failure.device, reason)
	}
	return strings.Join(reasons, "; ")
}

func (f openFailures) Unwrap() []error {
	causes := make([]error, len(f))
	for i := range f {
		causes[i] = f[i].cause
	}
	return causes
}
