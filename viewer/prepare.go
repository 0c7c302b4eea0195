package viewer

import (
	"errors"
	"reflect"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A snapshot is the last settings that made a frame: the renderer's and the extensions'.
type snapshot struct {
	settings render.Settings
	// extensions holds a copy of each struct, by the pointer to it.
	extensions map[any]reflect.Value
}

func (s *snapshot) take(r *render.Renderer, extensions []render.Extension) {
	s.settings = r.Settings
	for _, e := range extensions {
		if e.Settings == nil {
			continue
		}
		current := reflect.ValueOf(e.Settings).Elem()
		if _, known := s.extensions[e.Settings]; !known {
			s.extensions[e.Settings] = reflect.New(current.Type()).Elem()
		}
		s.extensions[e.Settings].Set(current)
	}
}

func (s *snapshot) restore(r *render.Renderer) {
	r.Settings = s.settings
	for pointer, saved := range s.extensions {
		reflect.ValueOf(pointer).Elem().Set(saved)
	}
}

// prepare gets the frame ready. Settings that are refused give way to the last that worked.
func (v *viewer) prepare(smoothing float64) error {
	r := v.Renderer
	err := r.Prepare(v.request(smoothing))
	switch {
	case err != nil && (v.accepted == nil || errors.Is(err, gpu.ErrDeviceLost)):
		return err
	case err != nil && !v.dropVanishedView(smoothing):
		v.complain(err)
		if v.accepted.restore(r); r.Prepare(v.request(smoothing)) == nil {
			return nil
		}
		r.Settings.Picture.View = scene.Optional[string]{}
		return r.Prepare(v.request(smoothing))
	case v.accepted == nil:
		v.accepted = &snapshot{r.Settings, map[any]reflect.Value{}}
	}
	if v.accepted.settings.Time = r.Settings.Time; v.accepted.settings != r.Settings {
		v.Problem = v.shader.problem // the user has moved on from any other
	}
	v.accepted.take(r, v.shader.others)
	if v.updateTrace() {
		return v.prepare(smoothing)
	}
	return nil
}

// dropVanishedView prepares the automatic view if the texture on show has left the
// frame, as when its effect is switched off. It reports whether that worked.
func (v *viewer) dropVanishedView(smoothing float64) bool {
	r := v.Renderer
	view := r.Settings.Picture.View
	onShow := func(t graph.TextureInfo) bool { return t.Name() == view.Value }
	if view != v.accepted.settings.Picture.View || !slices.ContainsFunc(r.Result().Plan.Textures(), onShow) {
		return false
	}
	r.Settings.Picture.View = scene.Optional[string]{}
	if r.Prepare(v.request(smoothing)) == nil {
		return true
	}
	r.Settings.Picture.View = view
	return false
}
