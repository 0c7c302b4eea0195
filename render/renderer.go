// Package render turns a scene and settings into frames, for a window or
// offscreen, and reads maps back. It needs no display.
//
//	r, err := render.New(device, s)
//	defer r.Release()
//	r.Settings.Depth.ReverseZ = true
//	result, err := r.Render(render.Request{Size: image.Pt(640, 480), Depth: true})
//
// Add passes of your own with [Renderer.SetEffects].
package render

import (
	"bytes"
	"context"
	"image"
	"math"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// A Request says what a frame is to produce. Only the passes that it needs run.
type Request struct {
	Size image.Point
	// WindowFormat is that of the swapchain that the picture goes to, or zero offscreen.
	WindowFormat gpu.Format
	// These ask for the fields of [Result] with the same names.
	Picture, Depth, Distance, Normals, Shadow, AO bool
	// Maps asks for any of the effects' maps, by their names with commas between. See [Result.Map].
	Maps string
	// DrawOnly draws the Picture and leaves it on the device, for timing.
	DrawOnly bool
	// Probe asks for the readings at a pixel. See [Renderer.TexelAt].
	Probe scene.Optional[image.Point]
	// Legend asks for the ends of a fitted scale, Histogram for its bins too, and Times for each pass's time.
	Legend, Histogram, Times bool
	// Coarse fits the range from a coarse grid of pixels, cheap enough for every frame of a window.
	Coarse bool
	// Smoothing is the share of the last frame's fitted range that this one keeps.
	Smoothing float64
	// Overlay, if set, is drawn last. Its contents may change until the frame is drawn.
	Overlay *passes.DrawList
	// Reference, if set, shows and scores the error of one map in place of the view.
	Reference *Reference
}

// shape returns the request without what may change from frame to frame.
func (q Request) shape() Request {
	q.Probe.Value, q.Smoothing, q.Times = image.Point{}, 0, false
	return q
}

func (q *Request) drawsPicture() bool { return q.Picture || q.WindowFormat != 0 }

// A Renderer draws one scene on one device.
type Renderer struct {
	// Settings may be changed between frames.
	Settings Settings

	device *gpu.Device
	runner *graph.Runner
	meshes *passes.Meshes
	// loaded is the scene as it was given, and scene is that with alphaCutoff applied.
	loaded, scene *scene.Scene
	alphaCutoff   scene.Optional[float64]
	extent        *scene.Extent
	camera        cameraFit

	extensions, added []effects.Effect
	list              effectList

	request Request
	// nextShot is where effects complete a shot, so that none is allocated.
	shot, nextShot passes.Shot

	frame *compiled
	// accepted and values are what the last good frame was prepared with: the
	// renderer's own settings, and the effects'. shape is what it was compiled with.
	accepted           Settings
	values, nextValues []byte
	shape, nextShape   []byte
	// stale says that the graph must be compiled again, and pending that the settings are yet to be accepted.
	stale, pending bool

	history history
	beside  *Renderer
}

// New uploads a scene, and returns a renderer with the default settings.
func New(device *gpu.Device, s *scene.Scene) (*Renderer, error) {
	r := &Renderer{Settings: DefaultSettings(), device: device, runner: graph.NewRunner(device)}
	if err := r.install(nil, nil); err != nil {
		return nil, err
	}
	if err := r.SetScene(s); err != nil {
		return nil, err
	}
	return r, nil
}

// SetScene uploads another scene in place of the current one, which stays if it fails.
func (r *Renderer) SetScene(s *scene.Scene) error {
	extent := s.Extent()
	meshes, err := passes.NewMeshes(r.device, extent.Subdivided())
	if err != nil {
		return err
	}
	r.meshes.Release()
	r.runner.DropHistory()
	r.ClearHistory()
	r.loaded, r.scene, r.alphaCutoff = s, s, scene.Optional[float64]{}
	r.extent, r.meshes, r.stale = extent, meshes, true
	return nil
}

// Release frees all that the renderer holds on the device.
func (r *Renderer) Release() {
	r.runner.Release()
	r.frame.release()
	r.meshes.Release()
}

// Render draws one frame offscreen and waits for it.
func (r *Renderer) Render(request Request) (Result, error) {
	return r.RenderContext(context.Background(), request)
}

// RenderContext is Render for a frame that can be cancelled. A long one, such as that
// of slab AO, stops part of the way through. The renderer can be used again afterwards.
func (r *Renderer) RenderContext(ctx context.Context, request Request) (Result, error) {
	// A window's frames are waited for first. Once something else has been submitted,
	// validation layers up to at least 1.3.239 never learn that they have finished.
	if err := r.device.Wait(); err != nil {
		return Result{}, err
	}
	if err := r.Prepare(request); err != nil {
		return Result{}, err
	}
	cmd, err := r.device.BeginContext(ctx)
	if err != nil {
		return Result{}, err
	}
	if err := r.Draw(cmd, nil); err != nil {
		return Result{}, err
	}
	if err := r.Finish(); err != nil {
		return Result{}, err
	}
	return *r.Result(), nil
}

// Prepare checks the settings and fits the camera for the next [Renderer.Draw].
// It declares and compiles the graph only if its shape has changed, and otherwise
// allocates nothing. After an error, mend the settings and prepare again.
func (r *Renderer) Prepare(request Request) error {
	if err := r.fit(request); err != nil {
		return err
	}
	beside := r.besideIn(&request)
	if beside != nil {
		if err := beside.fit(request.forBeside()); err != nil {
			return blameBeside(err)
		}
	}
	if r.needsCompiling() || beside != nil && beside.needsCompiling() {
		if err := r.compile(beside); err != nil {
			return err
		}
	}
	r.accept()
	if beside != nil {
		beside.accept()
	}
	r.runner.Timed = request.Times
	return r.frame.checkProbe(&request)
}

// fit checks the settings and works out the shot, if either may have changed.
func (r *Renderer) fit(request Request) error {
	// Most frames change only the time. Checking every setting and fitting the camera would then take as long as recording does.
	r.accepted.Time = r.Settings.Time
	r.nextValues = setting.AppendValues(r.nextValues[:0], r.list.others)
	if r.stale || r.pending || request.Size != r.request.Size || r.Settings != r.accepted ||
		!bytes.Equal(r.values, r.nextValues) || math.IsInf(r.Settings.Time, 0) || r.spinMovedPlanes() {
		r.pending = true
		if err := r.checkSettings(); err != nil {
			return err
		}
		shot, err := r.fitShot(request.Size)
		if err != nil {
			return err
		}
		r.shot, r.nextShape = shot, setting.AppendShape(setting.AppendShape(r.nextShape[:0], r.list.own), r.list.others)
	}
	r.shot.Time, r.request = r.Settings.Time, request
	return nil
}

func (r *Renderer) needsCompiling() bool {
	return r.stale || r.pending && !bytes.Equal(r.shape, r.nextShape) || !r.frame.suits(&r.request)
}

// accept hands the fitted settings to the compiled frame.
func (r *Renderer) accept() {
	if r.pending {
		r.accepted, r.values, r.pending = r.Settings, append(r.values[:0], r.nextValues...), false
		r.history.mayBeUseless = true
	}
	r.frame.update(&r.Settings, &r.request)
	r.updateImage()
	r.frame.result.Shot, r.frame.result.inView = r.shot, r.camera.inView
}

// Draw records the prepared frame and submits it. windowImage is the swapchain's
// image, or nil offscreen.
func (r *Renderer) Draw(cmd *gpu.Commands, windowImage *gpu.Texture) error {
	if r.frame == nil {
		return r.runner.Draw(cmd, windowImage) // which reports that nothing is prepared
	}
	beside, slot := r.frame.beside, cmd.Slot()
	r.beginFrame()
	if beside != nil {
		beside.beginFrame()
	}
	err := r.runner.Draw(cmd, windowImage)
	r.endFrame(slot, err == nil)
	if beside != nil {
		beside.endFrame(slot, err == nil)
	}
	return err
}

func (r *Renderer) beginFrame() { r.history.begin(&r.accepted, r.values, &r.shot) }

// endFrame comes after the runner has delivered the downloads of the slot's last frame.
func (r *Renderer) endFrame(slot int, submitted bool) {
	r.frame.drawn[slot] = drawnFrame{r.shot.View, r.frame.probeDepth.Shot.View, r.request.Probe.Value}
	r.history.end(&r.shot)
	if submitted {
		r.frame.result.Warning = r.frame.warning()
	} else {
		r.stale = true // a pass may think that it has cached what was never drawn
		r.ClearHistory()
	}
}

// Finish waits for the frames in flight, so that [Renderer.Result] is that of the last.
func (r *Renderer) Finish() error { return r.runner.Finish() }

// Result returns what is known of the prepared frame. Nothing waits for the
// device, so until [Renderer.Finish] what it has read back is two frames old.
// The next Prepare may replace the result or change it.
func (r *Renderer) Result() *Result {
	if r.frame == nil {
		return &Result{}
	}
	r.frame.result.Times = r.runner.Times()
	return &r.frame.result
}
