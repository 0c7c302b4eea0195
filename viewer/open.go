package viewer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/scene/model"
	"github.com/depthlookup/depthlookup/shaderfile"
)

// openDropped opens one shader and one model or depth image from a drop, which may also hold the model's side files.
func (v *viewer) openDropped(paths []string) {
	first := func(extensions ...string) int {
		return slices.IndexFunc(paths, func(path string) bool { return slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) })
	}
	shader, mesh := first(".glsl", ".frag"), first(".gltf", ".glb", ".obj", ".ply", ".stl")
	if shader >= 0 {
		if err := v.chooseShader(shaderfile.Options{File: paths[shader], As: v.shader.source.Options.As}); err != nil {
			v.complain(err)
		}
		v.watchShaders()
	}
	images := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !depthfile.Matches(path) })
	switch {
	case len(images) > 0 && (mesh < 0 || slices.Contains(images, paths[mesh])): // beside a model, they are its textures
		v.openImages(images)
	case mesh >= 0 || shader < 0 && len(paths) > 0:
		v.openModel(paths[max(mesh, 0)]) // with no known extension, the content decides
	}
}

// openModel loads in the background. The current scene stays until the new one
// is ready, and for good if it fails.
func (v *viewer) openModel(path string) {
	cancelTask(v.loading)
	name := filepath.Base(path)
	v.Busy, v.Problem = "Loading "+name, v.shaderProblem()
	v.loading = v.tasks.run(func(ctx context.Context, post func(func())) {
		var shown atomic.Int64
		s, err := model.Loader{
			Progress: func(fraction float64) {
				if percent := int64(100 * fraction); shown.Swap(percent) != percent {
					post(func() { v.Busy = fmt.Sprintf("Loading %s: %d%%", name, percent) })
				}
			},
			Warn: func(message string) {
				fmt.Fprintln(os.Stderr, "depthlookup: warning:", plain.Text(message))
				post(func() { v.note(message) })
			},
		}.Load(ctx, path)
		post(func() { v.show(s, path, err) })
	})
}

func (v *viewer) openBuiltin(name string) {
	cancelTask(v.loading)
	s, err := scene.Builtin(name)
	v.show(s, "", err)
}

// setScene uploads a scene for both sides of the divider.
func (v *viewer) setScene(s *scene.Scene) error {
	if err := v.Renderer.SetScene(s); err != nil || v.side == nil {
		return err
	}
	return v.side.Renderer.SetScene(s)
}

// show switches to a scene, and forgets the settings that were in the last one's units.
func (v *viewer) show(s *scene.Scene, path string, err error) {
	v.Busy = ""
	if err == nil {
		err = v.setScene(s)
	}
	if err != nil {
		v.complain(errors.New(plain.Text(err.Error())))
		return
	}
	v.scene, v.path, v.Pins, v.Problem = s, path, nil, v.shaderProblem()
	settings := &v.Renderer.Settings
	settings.Camera, settings.FileCamera, settings.Time = scene.Framing{}, "", 0
	v.Renderer.UnsetModelUnits()
	v.accepted.take(v.Renderer)
	v.window.SetTitle(title(s))
}
