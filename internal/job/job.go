// Package job does the work of the commands that need no window.
package job

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model"
)

// A Job is a scene, the way to draw it, and where to talk.
type Job struct {
	// Model is a file. Without one, Scene names a built-in scene.
	Model, Scene string
	Device       gpu.Options
	Settings     render.Settings
	// Size is zero for the default.
	Size    image.Point
	Overlay string
	Frames  int
	JSON    bool

	Stdout, Stderr io.Writer

	// inputs are the files that were read, which no output may replace.
	inputs []string
}

// DefaultSize is that of a picture or a window for which none is given.
var DefaultSize = image.Pt(1280, 720)

func (j *Job) size() image.Point { return cmp.Or(j.Size, DefaultSize) }

func (j *Job) warn(message string) {
	_, _ = fmt.Fprintln(j.Stderr, "depthlookup: warning:", plain.Text(message))
}

func usage(format string, args ...any) error {
	return render.SettingsError{Err: fmt.Errorf(format, args...)}
}

func (j *Job) load(ctx context.Context, skipTextures bool) (*scene.Scene, error) {
	if j.Model == "" {
		return scene.Builtin(cmp.Or(j.Scene, "cube"))
	}
	opened := func(path string) { j.inputs = append(j.inputs, path) }
	return model.Loader{Warn: j.warn, Opened: opened, SkipTextures: skipTextures}.Load(ctx, j.Model)
}

// withRenderer loads the scene while the device opens, and hands both to work.
func (j *Job) withRenderer(ctx context.Context, work func(*gpu.Device, *render.Renderer) error) (err error) {
	var s *scene.Scene
	loaded := make(chan error, 1)
	go func() {
		var err error
		s, err = j.load(ctx, false)
		loaded <- err
	}()
	device, openErr := gpu.Open(j.Device)
	if openErr == nil {
		defer func() { err = cmp.Or(err, device.Close()) }()
	}
	if err := cmp.Or(<-loaded, openErr); err != nil {
		return err
	}
	r, err := render.New(device, s)
	if err != nil {
		return err
	}
	defer r.Release()
	r.Settings = j.Settings
	return work(device, r)
}

// ErrInterrupted ends a job whose context was cancelled.
var ErrInterrupted = errors.New("interrupted")

func interrupted(ctx context.Context) error {
	if ctx.Err() != nil {
		return ErrInterrupted
	}
	return nil
}
