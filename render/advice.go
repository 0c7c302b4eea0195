package render

import (
	"fmt"
	"math"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// PrecisionWarning says that the depth format cannot hold what is in view to 0.1%,
// and names the settings that can. It is empty if all is well, and if both planes were given.
func (r *Result) PrecisionWarning() string {
	view, span, bits := r.Shot.View, r.inView, r.DepthFormat.DepthBits()
	if span == (scene.Span{}) {
		return ""
	}
	// What is hidden needs no precision. But a surface whose depth is very coarse may
	// have been taken for the background, and would then be missing from what was read back.
	if r.visible != (scene.Span{}) && view.Step(span.Far, bits) < span.Far/8 {
		span = r.visible
	}
	if view.Resolves(span, bits) {
		return ""
	}
	return fmt.Sprintf("depth may be off by more than 0.1%%, since %s cannot hold z from %.3g to %.3g that well with a near plane at %.3g: %s",
		r.DepthFormat, span.Near, span.Far, view.Near, remedyFor(view, span, bits))
}

// remedyFor returns the smallest change of settings with which a span is held to 0.1%.
func remedyFor(view scene.View, span scene.Span, bits int) string {
	if view.Resolves(span, 32) {
		return "use --depth-format d32"
	}
	remedy := "use --reverse-z"
	if view.ReverseZ {
		remedy = "leave out --reverse-z"
	}
	if bits < 32 {
		remedy += " and --depth-format d32"
	}
	view.ReverseZ = !view.ReverseZ
	if view.Resolves(span, 32) {
		return remedy
	}
	return "bring --near and --far closer together"
}

// MappingHint suggests --mapping equalize if nearly all of a depth picture's pixels
// fall in a sliver of its scale, and is otherwise empty. It needs a request for the Legend.
func (r *Result) MappingHint() string {
	if !r.crowded {
		return ""
	}
	return "nearly all pixels fall in a sliver of the scale: --mapping equalize spreads them over all of it"
}

// noteRange takes in the measured range of a view whose scale is fitted to it.
func (r *Result) noteRange(ofSceneDepth bool) {
	measured, scale := &r.Histogram, r.Scale
	scale.Low, scale.High = float64(measured.Shown[0]), float64(measured.Shown[1])
	if ofSceneDepth && scale.Quantity == passes.QuantityZ {
		r.visible = scene.Span{Near: float64(measured.Visible[0]), Far: float64(measured.Visible[1])}
		r.crowded = scale.Warp != passes.WarpEqualize && measured.Crowded()
	}
}

// noteDepths takes in a depth map, in which the background is 0.
func (r *Result) noteDepths(depths []float32) {
	if r.inView == (scene.Span{}) {
		return // nothing is in doubt, so spare a batch the pass over every pixel
	}
	near, far := float32(math.MaxFloat32), float32(0)
	for _, z := range depths {
		if z > 0 && z < near {
			near = z
		}
		if z > far {
			far = z
		}
	}
	r.visible = scene.Span{Near: float64(min(near, far)), Far: float64(far)}
}
