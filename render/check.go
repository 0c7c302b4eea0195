package render

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// A SettingsError is a request that no device could meet.
type SettingsError struct{ Err error }

func (e SettingsError) Error() string { return e.Err.Error() }
func (e SettingsError) Unwrap() error { return e.Err }

func refuse(format string, args ...any) error { return SettingsError{fmt.Errorf(format, args...)} }

// fitShot works out the frame's shot from the settings.
func (r *Renderer) fitShot(size image.Point) (passes.Shot, error) {
	s := &r.Settings
	if size.X < 1 || size.Y < 1 {
		return passes.Shot{}, refuse("--size %dx%d has no pixels: make each side at least 1", size.X, size.Y)
	}
	camera, err := r.fitCamera(size)
	if err != nil {
		return passes.Shot{}, err
	}
	r.camera = camera
	r.applyAlphaCutoff()
	// The sun is high, on the left and behind the default camera, whichever way is up.
	up := s.Camera.Up.Or(r.scene.Framing.Up.Or(mgl64.Vec3{0, 1, 0}))
	shot := &r.nextShot
	*shot = passes.Shot{
		View: camera.view, Scene: r.scene, Bounds: r.extent.Bounds, Bulk: r.extent.Bulk, Extent: r.extent, Time: s.Time,
		ToLight:   s.Light.Or(scene.Upright(up, mgl64.Vec3{-0.45, 0.8, 0.4})).Normalize(),
		PointSize: min(s.PointSize, r.device.Adapter().MaxPointSize),
	}
	if r.scene.Image != nil && !s.Light.Given {
		shot.ToLight = imageSun(r.scene.Image).Normalize()
	}
	for _, e := range r.list.effects {
		if e.Place != nil {
			if err := e.Place(shot); err != nil {
				return passes.Shot{}, SettingsError{err}
			}
		}
	}
	return *shot, nil
}

// checkSettings refuses values that no device could use.
func (r *Renderer) checkSettings() error {
	for _, settings := range [...][]*setting.Setting{r.list.own, r.list.others} {
		for _, s := range settings {
			if err := s.Check(); err != nil {
				return SettingsError{err}
			}
		}
	}
	picture := &r.Settings.Picture
	if curved := picture.Mapping == "log" || picture.Mapping == "inverse"; curved && picture.Range.Given && picture.Range.Value[0] <= 0 {
		return refuse("--mapping %s cannot be used with --range from %g: start the range above 0", picture.Mapping, picture.Range.Value[0])
	}
	if picture.View.Value == "precision" && picture.Range.Given && picture.Range.Value[0] <= 0 {
		return refuse("--view precision has a log scale, so it cannot be used with --range from %g: start the range above 0", picture.Range.Value[0])
	}
	return nil
}

// CheckDevice refuses any of the settings that a device cannot meet.
func (r *Renderer) CheckDevice(a *gpu.Adapter) error {
	s := &r.Settings.Depth
	switch {
	case !slices.Contains(a.Samples, s.Samples):
		counts := strings.ReplaceAll(strings.Trim(fmt.Sprint(a.Samples), "[]"), " ", ", ")
		return fmt.Errorf("--msaa %d is a sample count that %s lacks: choose from %s", s.Samples, a.Name, counts)
	case s.Bounds.Given && !a.DepthBounds:
		return errors.New("--depth-bounds needs the depthBounds feature, which " + a.Name + " lacks: leave it out")
	}
	if _, err := a.DepthFormat(s.Format, false); err != nil {
		return fmt.Errorf("--depth-format %s: %w", s.Format, err)
	}
	for _, e := range r.list.effects {
		if e.Check != nil {
			if err := e.Check(a); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkFrame refuses a frame that the device cannot draw, and returns its depth format.
func (r *Renderer) checkFrame(size image.Point) (gpu.Format, error) {
	a, want, stencil := r.device.Adapter(), r.depthFormat(), r.Settings.Picture.View.Value == "stencil"
	switch {
	case stencil && want != 0 && !want.HasStencil():
		return 0, refuse("--view stencil cannot be used with --depth-format %s, which has no stencil: choose d24s8, d32s8 or auto", want)
	case max(size.X, size.Y) > a.MaxSize:
		return 0, fmt.Errorf("--size %dx%d is too large: %s allows %d pixels a side", size.X, size.Y, a.Name, a.MaxSize)
	}
	if err := r.CheckDevice(a); err != nil {
		return 0, err
	}
	format, err := a.DepthFormat(want, stencil)
	if err != nil {
		return 0, fmt.Errorf("--depth-format %s: %w", want, err)
	}
	return format, nil
}

// emptyDepthNotice explains a depth buffer that the settings keep empty.
func emptyDepthNotice(s *passes.DepthSettings) string {
	away, toward := [2]gpu.Compare{gpu.Greater, gpu.GreaterOrEqual}, [2]gpu.Compare{gpu.Less, gpu.LessOrEqual}
	if s.ReverseZ {
		away = toward
	}
	switch {
	case !s.Test:
		return "the depth buffer is empty: without the depth test, nothing writes depth"
	case !s.Write:
		return "the depth buffer is empty: depth writes are off"
	case s.Compare == gpu.Never || s.Compare == gpu.Equal || slices.Contains(away[:], s.Compare):
		return "the depth buffer is empty: with this comparison, nothing passes against the cleared value"
	}
	return ""
}
