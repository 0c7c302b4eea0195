package viewer

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"path/filepath"

	"github.com/go-gl/glfw/v3.3/glfw"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/scene"
)

// An imageRecipe is all that decides how a depth image's file is read.
type imageRecipe struct {
	options  depthfile.Options
	lens     scene.Framing
	reverseZ bool
}

// liveImage reads the depth image again whenever its recipe changes.
type liveImage struct {
	// shown made the scene that is on show, and tried is the last that was started.
	shown, tried imageRecipe
	reading      bool
}

func (v *viewer) imageRecipe() imageRecipe {
	s := &v.Renderer.Settings
	lens := s.Camera
	lens.Eye, lens.Target, lens.Up = scene.Framing{}.Eye, scene.Framing{}.Target, scene.Framing{}.Up
	return imageRecipe{v.Image, lens, s.Depth.ReverseZ}
}

func (r imageRecipe) load(path string) (*depthfile.Depth, error) {
	loader, err := r.options.Loader(camerafile.Reader{})
	if err != nil {
		return nil, err
	}
	loader.Camera, loader.ReverseZ = r.lens, r.reverseZ
	return loader.Load(path)
}

// followImageSettings starts to read the image again if its settings have changed.
// One reading runs at a time, so a slider that is being dragged piles up no work.
func (v *viewer) followImageSettings() {
	live := &v.image
	if v.scene.Image == nil || v.path == "" || live.reading || v.imageRecipe() == live.tried {
		return
	}
	recipe, path, before := v.imageRecipe(), v.path, v.scene
	live.tried, live.reading = recipe, true
	v.tasks.run(func(_ context.Context, post func(func())) {
		d, err := recipe.load(path)
		post(func() {
			live.reading = false
			if v.scene == before { // or else another file has been opened meanwhile
				v.replaceImage(d, recipe, err)
			}
		})
	})
}

// replaceImage shows a new reading of the same file. If that failed, the controls go back to what is on show.
func (v *viewer) replaceImage(d *depthfile.Depth, recipe imageRecipe, err error) {
	var s *scene.Scene
	if err == nil {
		s = d.Scene()
		err = v.setScene(s)
	}
	if err != nil {
		v.complain(errors.New(plain.Text(err.Error())))
		v.Image, v.image.tried.options = v.image.shown.options, v.image.shown.options
		return
	}
	if recipe.options != v.image.shown.options { // z may now be in other units
		v.Renderer.Settings.Picture.Range.Given, v.Pins = false, nil
		v.frameScene()
	}
	v.scene, v.image.shown, v.Problem = s, recipe, v.shaderProblem()
	for _, warning := range d.Warnings {
		v.note(warning)
	}
}

// openImages opens the first depth image among some files. A colour picture among
// them colours it or, if there is no other, colours the depth image on show.
func (v *viewer) openImages(paths []string) {
	cancelTask(v.loading)
	v.Busy, v.Problem = "Loading "+filepath.Base(paths[0]), v.shaderProblem()
	recipe := imageRecipe{reverseZ: v.Renderer.Settings.Depth.ReverseZ}
	v.loading = v.tasks.run(func(_ context.Context, post func(func())) {
		depthPath := ""
		for _, path := range paths {
			if _, err := depthfile.Read(path, ""); depthfile.IsPicture(err) {
				recipe.options.Color = path
			} else if depthPath == "" {
				depthPath = path
			}
		}
		if depthPath == "" {
			depthPath = recipe.options.Color // so that the error says what it is
		}
		d, err := recipe.load(depthPath)
		post(func() { v.showImage(d, recipe, err) })
	})
}

func (v *viewer) showImage(d *depthfile.Depth, recipe imageRecipe, err error) {
	if depthfile.IsPicture(err) && v.scene.Image != nil {
		v.Busy, v.Image.Color = "", recipe.options.Color
		v.Renderer.Settings.Picture.View = scene.Given("color")
		return
	}
	if err != nil {
		v.show(nil, "", err)
		return
	}
	s := d.Scene()
	v.show(s, d.Image.Path, nil)
	if v.scene != s {
		return // the device refused it
	}
	v.Image, v.image.shown, v.image.tried = recipe.options, recipe, recipe
	for _, warning := range d.Warnings {
		fmt.Fprintln(os.Stderr, "depthlookup: warning:", warning)
		v.note(warning)
	}
	if v.window.GetAttrib(glfw.Maximized) == glfw.False {
		size := windowSizeFor(s)
		units := func(side int) int { return int(math.Ceil(float64(side) / v.window.pixelsPerUnit)) }
		v.window.SetSize(units(size.X), units(size.Y))
	}
}

// windowSizeFor returns a depth image's own size, or a whole multiple if that would
// be too small to take hold of. It is zero for any other scene.
func windowSizeFor(s *scene.Scene) image.Point {
	const smallest = 128
	if s.Image == nil {
		return image.Point{}
	}
	size := image.Pt(s.Image.View.Width, s.Image.View.Height)
	if longest := max(size.X, size.Y); longest < smallest {
		return size.Mul(5 * smallest / longest)
	}
	return size
}

// imageArgs returns the flags that describe the depth image on show, for "Copy as command".
func (v *viewer) imageArgs() []string {
	if v.scene.Image == nil {
		return nil
	}
	o := v.image.shown.options
	if o.Color != "" {
		o.Color = absolute(o.Color)
	}
	now, _ := setting.Of(&o) // the overlay has accepted these tags
	usual, _ := setting.Of(&depthfile.Options{})
	args := setting.Args(now, usual)
	if text, _ := o.Intrinsics.MarshalText(); text != nil {
		args = append(args, "--intrinsics="+string(text))
	}
	if o.Cameras != "" {
		args = append(args, "--cameras="+absolute(o.Cameras))
	}
	if o.OriginalFrame {
		args = append(args, "--original-frame")
	}
	if o.Undistort {
		args = append(args, "--undistort")
	}
	return args
}
