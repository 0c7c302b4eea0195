package effects

import (
	"fmt"
	"slices"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
)

// A Frame is the graph being declared, and the textures that it has so far. None
// of them costs anything unless a pass reads it.
//
// To use a pass of package passes that the frame already has, give it a scope:
//
//	wide := passes.AO(f.Scope("wide"), f.Depth, f.Map(effects.Normals), &wideSettings)
type Frame struct {
	*graph.Graph
	Adapter *gpu.Adapter
	Meshes  *passes.Meshes
	// Shot is the camera and the light. Passes may keep the pointer and read it in each frame.
	Shot *passes.Shot
	// Builtin holds the built-in effects' settings.
	Builtin Builtin
	// Interactive is true in a window, where a result may improve over several frames.
	// Any other frame must be complete.
	Interactive bool
	// History is for passes that keep a texture from frame to frame. They may keep the pointer.
	History *History

	// DrawScene declares a pass that clears its targets and draws the scene into them.
	// The frame calls it once, or twice if it is multisampled.
	DrawScene func(name string, to passes.OpaqueTargets)

	// Depth has one sample, at each pixel's centre. It is not there yet in ChooseSurface, and nor is Color.
	Depth passes.Depth
	// Color is the lit scene. It is in linear light if any effect is on.
	Color graph.Texture
	// Cascades is the shadow map.
	Cascades *passes.Cascades
	// OtherDepths are depth textures that another camera drew, such as the light.
	// Listing one here lets the view and the probe turn its values into distances.
	OtherDepths []passes.Depth
	// View is what to show if the user has not chosen: a map, a texture or "color".
	View string

	maps     map[string]graph.Texture
	replaced []string
}

// A History says what the frames before this one are good for.
type History struct {
	// Clears counts the times that earlier frames became useless: after a change to the size,
	// the scene, the list of effects, or any setting but those of the view, the camera and the light's place.
	Clears int
	// Frames is the number of frames drawn since then. StillFrames is the same, but it
	// also goes back to 0 when the camera, the light or the scene moves.
	Frames, StillFrames int
	// Last is the shot of the frame before. While Frames is 0, it is this frame's.
	Last passes.Shot
}

// Map returns the texture that an earlier effect made for a map.
func (f *Frame) Map(name string) graph.Texture {
	texture, made := f.maps[name]
	if !made {
		f.Fail(fmt.Errorf("no effect has made the map %q yet: check the name, and that its MakeMaps calls Put", name))
		return f.Depth.Texture
	}
	return texture
}

// Put makes a texture of the frame's size the map of that name.
func (f *Frame) Put(name string, texture graph.Texture) {
	if f.maps == nil {
		f.maps = map[string]graph.Texture{}
	}
	f.maps[name] = texture
}

// Replace puts a texture in the place of an earlier effect's map: in the lighting,
// in exports and in scores. The map also becomes the view.
func (f *Frame) Replace(name string, texture graph.Texture) {
	f.Map(name)
	f.Put(name, texture)
	f.View, f.replaced = name, append(f.replaced, name)
}

// Replaced returns the names of the maps that have been replaced, in that order.
func (f *Frame) Replaced() []string { return slices.Clone(f.replaced) }

// Declare has each effect add its passes, stage by stage. drawScene must set
// Depth and Color. Declare returns the textures that each of the effects declared.
func (f *Frame) Declare(list []Effect, drawScene func()) (textures [][]graph.Texture) {
	textures = make([][]graph.Texture, len(list))
	run := func(i int, stage func(*Frame)) {
		if stage != nil {
			before := len(f.Textures())
			stage(f)
			textures[i] = append(textures[i], f.Textures()[before:]...)
		}
	}
	for i, e := range list {
		run(i, e.ChooseSurface)
	}
	drawScene()
	for i, e := range list {
		run(i, e.MakeMaps)
	}
	plain := f.Color
	f.applyOcclusion()
	for i, e := range list {
		if e.IsOn() {
			run(i, e.Paint)
		}
	}
	if f.View == "" && f.Color != plain {
		f.View = "color"
	}
	return textures
}

// applyOcclusion dims the direct light by the shadow map, and the ambient light by the AO map.
func (f *Frame) applyOcclusion() {
	inUse := func(name string, on bool) (texture graph.Texture) {
		if on || slices.Contains(f.replaced, name) {
			texture = f.Map(name)
		}
		return texture
	}
	var none graph.Texture
	if shadow, ao := inUse(Shadow, f.Builtin.Shadows.On), inUse(AO, f.Builtin.AO.On); shadow != none || ao != none {
		f.Color = passes.Occlude(f.Graph, f.Color, shadow, ao)
	}
}
