package render

import (
	"image"
	"time"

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
	// Probe is valid if its Patch has a region.
	Probe Probe
	// Score is the error against the request's Reference.
	Score Score

	// Shot holds the camera, with all that was fitted.
	Shot        passes.Shot
	DepthFormat gpu.Format
	// Notice explains an empty depth buffer.
	Notice string

	// View names what is shown, and Views all that could be.
	View  string
	Views []string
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

const nothingInView = "nothing was found in view: check where the camera looks, and its near and far planes"

// noteEmpty says whether the view is empty, unless the settings already explain that.
func (r *Result) noteEmpty(empty bool) {
	switch {
	case empty && r.Notice == "":
		r.Notice = nothingInView
	case !empty && r.Notice == nothingInView:
		r.Notice = ""
	}
}
