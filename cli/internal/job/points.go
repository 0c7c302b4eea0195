package job

import (
	"math"

	"github.com/depthlookup/depthlookup/depthfile"
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/scene"
)

// savePoints writes a frame's depth map as points in the model's coordinates.
func (f *frame) savePoints(path string) error {
	seen := &scene.DepthImage{View: f.view, Z: f.maps[effects.Depth].Values}
	if f.pose.distorted() {
		seen.Undistort = f.pose.distortion().Undistort
	}
	if source := f.image; source != nil && source.SeenFrom(f.view.Camera) {
		seen.Undistort = source.Undistort
		if showsExactly(f.view, source) {
			seen.Color = source.Color
		}
	}
	return depthfile.WritePoints(path, seen)
}

// showsExactly reports whether a view from an image's own camera holds all of the image and nothing more.
func showsExactly(view scene.View, source *scene.DepthImage) bool {
	scale, offset := source.PixelMapping(view)
	right, bottom := scale[0]*float64(view.Width)+offset[0], scale[1]*float64(view.Height)+offset[1]
	return offset.Len() < 0.5 && math.Hypot(right-float64(source.View.Width), bottom-float64(source.View.Height)) < 0.5
}
