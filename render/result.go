package render

import (
	"image"
	"maps"
	"time"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// A Result is what a frame produced, and what it was made of. Fields that the
// [Request] did not ask for are empty.
type Result struct {
	Picture *image.RGBA
	// Depth is distance along the view axis in model units, and Distance that along
	// each pixel's ray. Both are 0 for the background.
	Depth, Distance scene.Map
	// Normals are unit vectors in view space that face the camera, or 0 for the background.
	Normals scene.Map
	// Shadow and AO run from 1, for lit or open, to 0.
	Shadow, AO scene.Map
	maps       map[string]scene.Map
	// Replaced names the maps that a later effect made in place of the effect that declares them.
	Replaced []string
	// Probe is valid if its Patch has a region.
	Probe Probe
	// Score is the error against the request's Reference.
	Score Score

	// Shot holds the camera, with all that was fitted.
	Shot        passes.Shot
	DepthFormat gpu.Format
	// Notice explains an empty depth buffer.
	Notice string
	// Warning says what spoils an effect's result in the last frame, such as a shadow map that is too coarse.
	Warning string
	// inView is the span of the geometry in view, if the planes were fitted to it.
	// visible is the part that is not hidden, if that has been read back.
	inView, visible scene.Span
	// crowded says that nearly all pixels fall in a sliver of the scale.
	crowded bool

	// View names what is shown, and Views all that could be.
	View  string
	Views []string
	// Caption says what the view's values are, if it is an effect's map.
	Caption string
	// Placement is where the view lies in the picture.
	Placement passes.Placement
	// Scale is nil unless the view goes through one. The ends of a fitted scale
	// are equal until they have been read back.
	Scale *passes.Scale
	// Histogram is valid if its Visible range is not empty.
	Histogram passes.Measurement

	Plan *graph.Plan
	// Times has an entry for each of the plan's passes.
	Times []time.Duration
}

// Map returns a map that the request asked for, or else an empty one.
func (r *Result) Map(name string) scene.Map { return r.maps[name] }

func (r *Result) setMap(name string, m scene.Map) {
	// A copy of the last result may be in use on another goroutine.
	next := map[string]scene.Map{}
	maps.Copy(next, r.maps)
	next[name], r.maps = m, next
	r.Depth, r.Normals, r.Shadow, r.AO = next[effects.Depth], next[effects.Normals], next[effects.Shadow], next[effects.AO]
}

const nothingInView = "nothing was found in view: check where the camera looks, and its near and far planes"

// NothingInView reports whether the Notice is that the camera sees nothing. Only a frame that reads depth back can tell.
func (r *Result) NothingInView() bool { return r.Notice == nothingInView }

// noteEmpty says whether the view is empty, unless the settings already explain that.
func (r *Result) noteEmpty(empty bool) {
	switch {
	case empty && r.Notice == "":
		r.Notice = nothingInView
	case !empty && r.Notice == nothingInView:
		r.Notice = ""
	}
}
