//go:build unix

package viewer

import (
	"log"
	"strings"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/go-gl/mathgl/mgl64"
)

func TestNoDisplayNamesTheOneThatThisBuildNeeds(t *testing.T) {
	for _, c := range []struct {
		waylandBuild  bool
		running, want string
	}{
		{false, "", "no display is available"},
		{true, "", "no display is available"},
		{false, "WAYLAND_DISPLAY", "this build needs X11"},
		{true, "DISPLAY", "this build needs Wayland"},
	} {
		err := noDisplayError(c.waylandBuild, func(name string) string { return map[string]string{c.running: "set"}[name] })
		if !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%+v: the error is %v", c, err)
		}
	}
}

func TestAWindowThatIsRefusedWithoutAnErrorGivesOneLine(t *testing.T) {
	_, err := checkedWindow(func() (*glfw.Window, error) {
		log.Println("PlatformError: X11: Failed to create window") // as go-gl does
		return nil, nil
	})
	if want := "opening the window: PlatformError: X11: Failed to create window"; err == nil || err.Error() != want {
		t.Errorf("the error is %v", err)
	}
}

func TestAPressBeforeAnyPositionDoesNotJerkTheCamera(t *testing.T) {
	options := smallOptions(t)
	options.Session.Overlay = "off"
	v := openViewer(t, "cube", options)
	send(t, v, event{kind: left}, event{kind: button, button: glfw.MouseButtonLeft, action: glfw.Press}, event{kind: moved, at: mgl64.Vec2{150, 100}})
	if v.Renderer.Settings.Camera.Eye.Given {
		t.Error("the first position counted as a drag")
	}
	send(t, v, event{kind: moved, at: mgl64.Vec2{170, 100}})
	if !v.Renderer.Settings.Camera.Eye.Given {
		t.Error("the drag that followed was lost")
	}
}
