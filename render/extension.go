package render

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
)

// An Extension is a short way to write an [effects.Effect] that makes one texture.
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

// Map returns the name of the map that a role replaces. It is empty for [AsPicture].
func (r Role) Map() string { return map[Role]string{AsAO: effects.AO, AsShadow: effects.Shadow}[r] }

// A Frame is what an [Extension] sees of an [effects.Frame]: the graph being declared,
// and the textures that it has so far. None costs anything unless a pass reads it.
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
	// Shadows come first, so that an AO extension can read what replaced them.
	byRole := slices.SortedStableFunc(slices.Values(extensions), func(a, b Extension) int { return cmp.Compare(b.As, a.As) })
	adapted := make([]effects.Effect, len(byRole))
	for i, e := range byRole {
		if e.Declare == nil {
			return fmt.Errorf("extension %q has no Declare function", e.Name)
		}
		adapted[i] = e.effect(&r.Settings)
	}
	return r.install(adapted, r.added)
}

// effect has to assume the most, since an extension does not say what it uses.
func (e Extension) effect(settings *Settings) effects.Effect {
	declare := func(f *effects.Frame) {
		frame := Frame{
			Graph: f.Graph, Meshes: f.Meshes, Depth: f.Depth, Color: f.Color, Cascades: f.Cascades, Settings: settings,
			Normals: f.Map(effects.Normals), Shadow: f.Map(effects.Shadow), AO: f.Map(effects.AO),
		}
		result := e.Declare(&frame)
		f.Depth, f.Color, f.Cascades = frame.Depth, frame.Color, frame.Cascades
		f.Put(effects.Normals, frame.Normals)
		switch {
		case result == graph.Texture{}:
		case e.As == AsPicture:
			f.Color, f.View = result, colorView
		default:
			f.Replace(e.As.Map(), result)
		}
	}
	effect := effects.Effect{
		Name: e.Name, Settings: e.Settings, On: func() bool { return true },
		Reads: []string{"time", "light", "ao-radius", "shadow-bias"},
	}
	if e.As == AsPicture {
		effect.Paint = declare
	} else {
		effect.MakeMaps = declare
	}
	return effect
}
