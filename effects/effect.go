// Package effects says what an effect is, and holds the built-in ones, each in a
// file of its own. An effect adds passes to the frame. It may make maps, such as
// ambient occlusion, and it may change the picture, as depth of field does.
//
//	thickness := effects.Effect{
//		Name:     "Thickness",
//		Settings: &settings,
//		Maps:     []effects.Map{{Name: "thickness", Kind: scene.DistanceMap}},
//		MakeMaps: func(f *effects.Frame) {
//			f.Put("thickness", f.Fullscreen("thickness", shader, gpu.R32F, f.Depth.Sample()))
//		},
//	}
//	cli.Main(thickness)
//
// That program has a flag and a control for each setting, --view thickness and
// --thickness-out. CONTRIBUTING.md walks through a whole effect.
package effects

import (
	"context"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// An Effect is a set of passes, with their settings and the maps that they make.
// Every field but Name may be left out.
//
// The effect is running while the frame uses any texture that it declared. The
// graph drops passes that nothing reads, so one that is not running costs nothing.
type Effect struct {
	// Name heads its settings in the overlay and in --help.
	Name string
	// Settings points to a struct. Each exported field becomes a flag and a control,
	// shaped by the tags that docs/go.md lists. Passes may read floats and vectors in
	// each frame. A change to any other field has the passes declared again.
	//
	// A built-in effect leaves it out. Its settings are those of [Settings] whose group is its Name.
	Settings any
	// Maps are those that MakeMaps puts in the frame.
	Maps []Map

	// These three declare the passes. Every effect's ChooseSurface runs first, then
	// the scene is drawn, then every MakeMaps runs, and then every Paint.
	//
	// ChooseSurface may wrap or replace [Frame.DrawScene].
	ChooseSurface func(f *Frame)
	// MakeMaps calls [Frame.Put] for each of Maps, or [Frame.Replace] for another effect's.
	MakeMaps func(f *Frame)
	// Paint replaces [Frame.Color]. It is called only while the effect is on.
	Paint func(f *Frame)

	// On reports whether the effect reads or changes the lit picture just now. If it
	// is left out, an effect with a Paint is always on, and any other never is.
	On func() bool
	// Reads lists the flags of other settings that the effect uses, so that they are
	// not reported as playing no part. With "time" the window draws without a pause.
	Reads []string
	// Unsettled reports whether one more frame of a still scene would improve the
	// picture. The window keeps drawing until it is false.
	Unsettled func() bool
	// Warning says what spoils the effect's result in the frame that was last drawn, and how to mend it.
	// It is called in every frame, and returns nothing if all is well.
	Warning func() string
	// Hint tells the user how to see the effect, if they set one of its flags in vain.
	Hint string

	// Check refuses settings that a device cannot meet.
	Check func(a *gpu.Adapter) error
	// Place adds to the shot, or refuses it, each time that the camera or a setting has changed.
	Place func(shot *passes.Shot) error
	// Automatic returns the value in use for one of its optional numbers that was not given, or nil.
	Automatic func(flag string, shot *passes.Shot, a *gpu.Adapter) []float64
	// Click receives the surface that the user clicked in the window, while the effect is on.
	Click func(z float64, world mgl64.Vec3)
}

// IsOn reports whether the effect reads or changes the lit picture just now.
func (e *Effect) IsOn() bool {
	if e.On == nil {
		return e.Paint != nil
	}
	return e.On()
}

// A Map is a value for each pixel. Declaring one gives the user --view NAME,
// --NAME-out and, if it has a Truth, a score against ray tracing.
type Map struct {
	// Name is a word in lower case, which may hold digits and hyphens.
	Name string
	// Help says what the values are, for the legend and for --help.
	Help string
	// Kind decides the view's scale, the file's encoding and how error is measured.
	// A direction or a colour is the texture's first three channels, and any other kind its first.
	Kind scene.MapKind
	// Background is the value where nothing was drawn.
	Background float32
	// OfSurface says that the right value at a surface point is the same from every camera, as for
	// light and shadow. Flicker is then measured without tracing the map, whose rays would add noise.
	OfSurface bool
	// Truth returns the way to trace the right answer for a shot with the present
	// settings. rays is how many rays a pixel the user allows for an average.
	Truth func(shot *passes.Shot, rays int) Truth
}

// A Truth traces the right answer for a map. It must be a comparable value that
// holds a copy of each setting that it uses. An answer is kept for as long as the
// Truth and the view stay equal, and it is traced on another goroutine.
//
// If a map has more than one kind of truth, a String method says which this is.
type Truth interface {
	Trace(ctx context.Context, tracer *reference.Tracer, view scene.View) (scene.Map, error)
}

// A SharedTruth is a [Truth] that two versions of the settings can have in common
// although their own truths differ, so that their scores can be compared.
type SharedTruth interface {
	Truth
	// Share returns the truth to score both versions by, or false if each needs its own.
	Share(other Truth) (Truth, bool)
}
