// Package job does the work of the commands that need no window.
package job

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model"
	"github.com/depthlookup/depthlookup/shaderfile"
	"github.com/depthlookup/depthlookup/ui"
	"github.com/depthlookup/depthlookup/variant"
)

// A Job is a scene, the way to draw it, and where to talk.
type Job struct {
	// Model is a file. Without one, Scene names a built-in scene.
	Model, Scene string
	Device       gpu.Options
	Settings     render.Settings
	Cameras      CameraOptions
	// Image describes the Model, if that is a depth image.
	Image depthfile.Options
	// Effects are those that the program adds to the built-in ones.
	Effects []effects.Effect
	// Size is zero for the default.
	Size image.Point
	// Session has no Overlay for the default: full in a window's frame, and off in any other.
	Session ui.Session
	Shader  shaderfile.Options
	Frames  int
	Against []Against
	JSON    bool
	// Flags are those that the user set, and Declared all the command's.
	Flags    []Flag
	Declared []*setting.Setting

	Stdout, Stderr io.Writer

	// inputs are the files that were read, which no output may replace.
	inputs  []string
	image   *depthfile.Depth
	shader  *shaderfile.Shader
	scene   *scene.Scene
	advised advice
	// beside is the job as --against changes it, and side draws that. Both are nil unless a picture shows it.
	beside *Job
	side   *variant.Side
}

func (j *Job) size() image.Point { return cmp.Or(j.Size, j.imageSize(), render.DefaultSize()) }

func (j *Job) warn(message string) { Warn(j.Stderr, message) }

func (j *Job) warnOfAll(messages []string) {
	for _, message := range messages {
		j.warn(message)
	}
}

// Warn prints one line of warning.
func Warn(stderr io.Writer, message string) {
	_, _ = fmt.Fprintln(stderr, "depthlookup: warning:", plain.Text(message))
}

func usage(format string, args ...any) error {
	return render.SettingsError{Err: fmt.Errorf(format, args...)}
}

// Load reads the model, or makes the built-in scene.
func (j *Job) Load(ctx context.Context) (*scene.Scene, error) { return j.load(ctx, false) }

func (j *Job) load(ctx context.Context, skipTextures bool) (*scene.Scene, error) {
	if j.image != nil {
		return j.image.Scene(), nil
	}
	if j.Model == "" {
		return scene.Builtin(cmp.Or(j.Scene, "cube"))
	}
	opened := func(path string) { j.inputs = append(j.inputs, path) }
	return model.Loader{Warn: j.warn, Opened: opened, SkipTextures: skipTextures}.Load(ctx, j.Model)
}

// withRenderer loads the scene and the shader while the device opens, and sets work on them.
func (j *Job) withRenderer(ctx context.Context, work func(*gpu.Device, *render.Renderer) error) (err error) {
	loaded := make(chan error, 1)
	go func() {
		var err error
		if j.scene, err = j.Load(ctx); err == nil && j.Shader.File != "" {
			j.shader, err = shaderfile.Load(ctx, j.Shader)
		}
		loaded <- err
	}()
	device, openErr := gpu.Open(j.Device)
	if openErr == nil {
		defer func() { err = cmp.Or(err, device.Close()) }()
	}
	if err := cmp.Or(<-loaded, openErr); err != nil {
		return err
	}
	r, err := render.New(device, j.scene)
	if err != nil {
		return err
	}
	defer r.Release()
	r.Settings = j.Settings
	if j.shader != nil {
		j.inputs = append(j.inputs, j.shader.Files()...)
		j.warnOfAll(j.shader.Hints())
	}
	if err := j.installEffects(r); err != nil {
		return err
	}
	return work(device, r)
}

// installEffects gives a renderer the program's own effects, and then the job's shader.
func (j *Job) installEffects(r *render.Renderer) error {
	if j.shader == nil {
		return r.SetEffects(j.Effects...)
	}
	return r.SetEffects(append(slices.Clip(j.Effects), j.shader.Effect())...)
}

// withPicture is withRenderer for a command that shows --against beyond the divider.
func (j *Job) withPicture(ctx context.Context, work func(*gpu.Device, *render.Renderer) error) error {
	return j.withRenderer(ctx, func(device *gpu.Device, r *render.Renderer) (err error) {
		if j.Against == nil {
			return work(device, r)
		}
		if j.beside, err = j.second(ctx, &j.Against[0]); err != nil {
			return err
		}
		if j.side, err = j.Against[0].Beside(r, device, j.scene); err != nil {
			return err
		}
		defer j.side.Release()
		if err := j.beside.installEffects(j.side.Renderer); err != nil {
			return err
		}
		j.side.Follow()
		return work(device, r)
	})
}

// setCamera moves the camera, on both sides of the divider.
func (j *Job) setCamera(r *render.Renderer, camera scene.Framing) {
	r.Settings.Camera = camera
	j.side.Follow()
}

// nonFinite returns a warning for each shader that drew a NaN in the frame that was last finished.
func (j *Job) nonFinite() (warnings []string) {
	for ; j != nil; j = j.beside {
		if j.shader != nil && j.shader.NonFinite() != "" {
			warnings = append(warnings, j.shader.NonFinite())
		}
	}
	return warnings
}
