package viewer

import (
	"errors"
	"maps"
	"reflect"
	"slices"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// A snapshot is the last settings that made a frame: the renderer's and the effects'.
type snapshot struct {
	settings render.Settings
	// effects holds a copy of each struct, by the pointer to it.
	effects map[any]reflect.Value
}

func (s *snapshot) take(r *render.Renderer) {
	s.settings = r.Settings
	maps.DeleteFunc(s.effects, func(pointer any, _ reflect.Value) bool { // a reloaded shader leaves its old struct behind
		return !slices.ContainsFunc(r.Effects(), func(e effects.Effect) bool { return e.Settings == pointer })
	})
	for _, e := range r.Effects() {
		if e.Settings == nil {
			continue
		}
		current := reflect.ValueOf(e.Settings).Elem()
		if _, known := s.effects[e.Settings]; !known {
			s.effects[e.Settings] = reflect.New(current.Type()).Elem()
		}
		s.effects[e.Settings].Set(current)
	}
}

func (s *snapshot) restore(r *render.Renderer) {
	r.Settings = s.settings
	for pointer, saved := range s.effects {
		reflect.ValueOf(pointer).Elem().Set(saved)
	}
}

// prepare gets the frame ready. Settings that are refused give way to the last that worked.
func (v *viewer) prepare(smoothing float64) error {
	r := v.Renderer
	err := v.prepareBothSides(smoothing)
	switch {
	case err != nil && (v.accepted == nil || errors.Is(err, gpu.ErrDeviceLost)):
		return err
	case err != nil && !v.dropVanishedView(smoothing):
		v.complain(err)
		v.accepted.restore(r)
		if v.prepareBothSides(smoothing) == nil {
			return nil
		}
		r.Settings.Picture.View = scene.Optional[string]{}
		return v.prepareBothSides(smoothing)
	case v.accepted == nil:
		v.accepted = &snapshot{r.Settings, map[any]reflect.Value{}}
		if v.started != nil {
			v.started(r)
		}
	}
	v.accepted.settings.Time = r.Settings.Time
	if v.accepted.settings != r.Settings {
		v.Problem = v.shaderProblem() // the user has moved on from any other
	}
	v.accepted.take(r)
	if v.updateTrace() {
		return v.prepare(smoothing)
	}
	return nil
}

// prepareBothSides has the second version, if there is one, follow the first.
func (v *viewer) prepareBothSides(smoothing float64) error {
	if v.side != nil {
		v.side.Follow()
		if second := v.secondShader.running; second != nil {
			second.Follow(v.shader.running)
		}
		v.Sides = v.side.Labels(v.shader.running)
	}
	return v.Renderer.Prepare(v.request(smoothing))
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
	if v.prepareBothSides(smoothing) == nil {
		return true
	}
	r.Settings.Picture.View = view
	return false
}
