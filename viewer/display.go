package viewer

import (
	"errors"
	"fmt"
	"log"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/depthlookup/depthlookup/internal/system"
)

const renderInstead = `use "depthlookup render" to write a picture instead`

// builtForWayland tells the two Linux builds apart. GLFW 3.3 speaks either X11 or
// Wayland, as the build tag "wayland" decides.
func builtForWayland() bool { return strings.Contains(glfw.GetVersionString(), "Wayland") }

// startGLFW connects to the display, or says why it cannot.
func startGLFW() (err error) {
	if builtForWayland() {
		if err := checkWaylandSeat(); err != nil {
			return err
		}
	}
	// Without a display, glfw.Init logs a line and reports success, and the next call panics.
	defer func() {
		if recover() != nil {
			err = noDisplayError(builtForWayland(), os.Getenv)
		}
	}()
	captureLog(func() {
		if err = glfw.Init(); err != nil {
			err = noDisplayError(builtForWayland(), os.Getenv)
			return
		}
		glfw.DefaultWindowHints()
		glfw.GetTime()
	})
	return err
}

// noDisplayError names the display system that this build needs, if the other one is running.
func noDisplayError(waylandBuild bool, getenv func(string) string) error {
	switch linux := runtime.GOOS != "windows" && runtime.GOOS != "darwin"; {
	case linux && waylandBuild && getenv("DISPLAY") != "":
		return errors.New("this build needs Wayland, and only X11 was found: use the default build (make build), or " + renderInstead)
	case linux && !waylandBuild && getenv("WAYLAND_DISPLAY") != "":
		return errors.New("this build needs X11, and only Wayland was found: start XWayland, use the Wayland build (make wayland), or " + renderInstead)
	}
	return errors.New("no display is available to open a window on: " + renderInstead)
}

// captureLog returns what do logs. go-gl logs GLFW's platform errors instead of returning them.
func captureLog(do func()) string {
	var logged strings.Builder
	writer, flags := log.Writer(), log.Flags()
	defer func() {
		log.SetOutput(writer)
		log.SetFlags(flags)
	}()
	log.SetOutput(&logged)
	log.SetFlags(0)
	do()
	return strings.Join(strings.Fields(logged.String()), " ")
}

// checkedWindow runs create, which is glfw.CreateWindow. After a platform error that
// returns neither a window nor an error.
func checkedWindow(create func() (*glfw.Window, error)) (handle *glfw.Window, err error) {
	logged := captureLog(func() { handle, err = create() })
	switch {
	case err != nil:
		return nil, fmt.Errorf("opening the window: %w", err)
	case handle == nil && logged != "":
		return nil, errors.New("opening the window: " + logged)
	case handle == nil:
		return nil, errors.New("opening the window: the display refused it, and gave no reason")
	}
	return handle, nil
}

// findVulkanLoader makes GLFW load the same Vulkan loader as package gpu. GLFW asks
// only for the bare file name, which macOS also looks for in the working folder. So
// this visits the folders that gpu searches, in the same order.
func findVulkanLoader() error {
	folders := system.LoaderFolders()
	if glfw.VulkanSupported() || len(folders) == 0 {
		return nil
	}
	working, err := os.Getwd()
	if err != nil {
		return err
	}
	for _, folder := range folders {
		if os.Chdir(folder) == nil && glfw.VulkanSupported() {
			break
		}
	}
	return os.Chdir(working) // if there is no loader at all, gpu.Open says so
}

// A mainThread lets another goroutine run what the window system allows only on the main thread.
type mainThread chan func()

// call returns once the main thread has run do.
func (m mainThread) call(do func()) {
	finished := make(chan struct{})
	m <- func() {
		defer close(finished)
		do()
	}
	<-finished
}

// serveUntil answers calls, and with poll it handles the window's events too. On Windows and
// macOS, a driver that is making its first swapchain may wait for the window's thread to answer.
func (m mainThread) serveUntil(done <-chan struct{}, poll bool) {
	var ticks <-chan time.Time
	if poll {
		ticks = time.Tick(5 * time.Millisecond)
	}
	for {
		select {
		case <-done:
			return
		case do := <-m:
			do()
		case <-ticks:
			glfw.PollEvents()
		}
	}
}
