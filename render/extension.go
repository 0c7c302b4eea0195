package render

import (
	"fmt"
	"slices"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/setting"
	"github.com/depthlookup/depthlookup/passes"
)

// An Extension adds passes to the frame.
type Extension struct {
	// Name heads its controls in the overlay.
	Name string
	// Settings, if set, points to a struct. Each exported field gets a control, shaped
	// by tags such as min, max, choices and help. Floats and vectors can be read
	// each frame; a change to any other field has Declare called again.
	Settings any
	// As is the place that Declare's result takes.
	As Role
	// Declare adds the passes. It may return the zero Texture to replace nothing;
	// its textures can be viewed by name all the same.
	Declare func(f *Frame) graph.Texture
}

// A Role is a place in the frame that an [Extension] can take.
type Role int

// The roles. A shadow or AO map is the texture's red channel, and takes the
// built-in map's place in the lighting, in exports and in scores.
const (
	AsPicture Role = iota // linear light, which is encoded for the screen afterwards
	AsAO
	AsShadow
)

// A Frame is the graph being declared, and the textures that it has so far. Each
// of them costs nothing unless a pass reads it.
type Frame struct {
	*graph.Graph
	Meshes *passes.Meshes
	// Depth has one sample, at each pixel's centre.
	Depth passes.Depth
	// Color is the lit scene in linear light. For [AsPicture] it has every effect that is on.
	Color               graph.Texture
	Normals, Shadow, AO graph.Texture
	Cascades            *passes.Cascades
	Settings            *Settings
}

// SetExtensions replaces the renderer's extensions. Those of one role run in order.
func (r *Renderer) SetExtensions(extensions ...Extension) error {
	declared, err := setting.Of(&r.Settings)
	if err != nil {
		return err
	}
	for _, e := range extensions {
		if e.Declare == nil {
			return fmt.Errorf("extension %q has no Declare function", e.Name)
		}
		if e.Settings != nil {
			own, err := setting.Declared(e.Settings)
			if err != nil {
				return fmt.Errorf("extension %q: %w", e.Name, err)
			}
			declared = append(declared, own...)
		}
	}
	r.extensions, r.declared, r.stale = slices.Clone(extensions), declared, true
	return nil
}

// extend lets the extensions of a role replace a texture, and reports whether any did.
func (r *Renderer) extend(f *Frame, role Role, texture *graph.Texture) (replaced bool) {
	for _, e := range r.extensions {
		if e.As != role {
			continue
		}
		if result := e.Declare(f); result != (graph.Texture{}) {
			*texture, replaced = result, true
		}
	}
	return replaced
}
