package variant

import (
	"errors"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaderfile"
)

// A Side draws a variant beyond the divider of the first version's picture.
type Side struct {
	*Variant
	// Renderer is the variant's own. Give it its effects, and each new scene that the first gets.
	Renderer *render.Renderer

	first    *render.Renderer
	followed render.Settings
}

// Beside makes a renderer for the variant, and has first show its picture.
func (v *Variant) Beside(first *render.Renderer, device *gpu.Device, s *scene.Scene) (*Side, error) {
	if slices.ContainsFunc(v.changes, func(c Change) bool { return setting.Named(v.added, c.Flag) != nil }) {
		return nil, v.Blame(render.SettingsError{Err: errors.New("both sides of a picture share the settings of a program's own effect: use compare to vary those")})
	}
	r, err := render.New(device, s)
	if err != nil {
		return nil, err
	}
	first.SetBeside(r)
	return &Side{Variant: v, Renderer: r, first: first}, nil
}

// Follow takes over the first version's settings, apart from those that the variant
// changes. Call it before each frame. It does nothing to a nil Side.
func (s *Side) Follow() {
	if s == nil {
		return
	}
	now, own := &s.first.Settings, &s.Renderer.Settings
	// Most frames change only the time, and applying the flags allocates.
	s.followed.Time = now.Time
	if s.followed != *now {
		s.followed, *own = *now, *now
		s.Apply(own)
	} else if !slices.ContainsFunc(s.changes, func(c Change) bool { return c.Flag == "time" }) {
		own.Time = now.Time
	}
}

// Labels names the two sides, left and then right. first is the first version's shader, or nil.
func (s *Side) Labels(first *shaderfile.Shader) [2]string {
	if s == nil {
		return [2]string{}
	}
	return [2]string{Baseline(s.first.Settings, first, nil, s.Variant), s.String()}
}

// Release frees the variant's renderer. It does nothing to a nil Side.
func (s *Side) Release() {
	if s != nil {
		s.Renderer.Release()
	}
}
