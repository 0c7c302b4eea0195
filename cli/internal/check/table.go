package check

import (
	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
)

// What Vulkan promises of every device.
const (
	// snap is how far the rasterizer may move a corner, in pixels: subPixelPrecisionBits is at least 4.
	snap = 1.0 / 16
	// arithmetic is the relative error of floating point outside shaders, as in the interpolation of depth.
	arithmetic = 1e-5
)

// corners is a share of the pixels. A box's corner can come within reach of a pixel and yet
// miss the four rays that look for a change there. Layers, shadows and a long reach have more such places.
const corners = 0.001

var (
	centerDepth = tolerance{snap, depthRounding, corners}
	greyDepth   = tolerance{snap, greyRounding, corners}
	// A sample may lie anywhere in its pixel.
	sampleDepth = tolerance{0.5 + snap, greyRounding, corners}
	// Two surfaces count as one where snapping could swap them, which is within about four snaps of where they meet.
	peeledDepth = tolerance{5 * snap, depthRounding, 2 * corners}
	// Half floats turn a normal by up to 0.1°. Errors of one part in 100,000 in three points a pixel apart add 0.3°.
	meshNormals = tolerance{snap, constant(0.5), corners}
	// These read two pixels to each side. Snapping tilts the narrowest face, of five pixels, by up to 1.5°.
	depthNormals = tolerance{2, constant(2), 2 * corners}
	// The filter and the biases move a shadow's edge by a few texels, which together are under a pixel.
	hardShadow = tolerance{1, constant(0.02), 2 * corners}
)

func table() (checks []check) {
	for _, format := range gpu.DepthFormats() {
		flag := "--depth-format=" + format.String()
		checks = append(checks, exact(effects.Depth, flag, yard, centerDepth), exact(effects.Depth, flag+" --reverse-z", yard, centerDepth))
	}
	for _, flag := range []string{"--msaa=2", "--msaa=4", "--msaa=8"} {
		checks = append(checks,
			check{"depth samples", flag, yard, shownDepth, eachPixel(effects.Depth, sampleDepth)},
			check{"resolved color", flag, yard, shownCoverage, smootherEdges})
	}
	return append(checks,
		check{"depth picture", "", yard, shownDepth, eachPixel(effects.Depth, greyDepth)},
		// With these planes, nothing but reversed floats can tell the boxes apart.
		exact(effects.Depth, "--depth-format=d32 --reverse-z --near=1e-6 --far=inf", yard, centerDepth),
		exact(effects.Depth, "--ortho=6", yard, centerDepth),
		exact(effects.Depth, "--peel=1", yard, peeledDepth),
		exact(effects.Depth, "--peel=2 --reverse-z", yard, peeledDepth),

		exact(effects.Normals, "--normals-from=depth", yard, depthNormals),
		exact(effects.Normals, "--normals-from=mesh", yard, meshNormals),

		exact(effects.Shadow, "--light-type=sun", yard, hardShadow),
		exact(effects.Shadow, "--light-type=sun --shadow-fit=depth", yard, hardShadow),
		exact(effects.Shadow, "--light-type=spot", yard, hardShadow),
		exact(effects.Shadow, "--light-type=point", yard, hardShadow),
		exact(effects.Shadow, "--light-type=sun", wideYard, hardShadow),
		exact(effects.Shadow, "--light-type=point", wideYard, hardShadow),
		exact(effects.Shadow, "--light-type=point", surveyedYard, hardShadow),

		// These techniques are further from the truth than a device's rounding can take them.
		// Each limit is 1.5 to 2 times the technique's own error on its stage.
		estimated(effects.Shadow, "--shadow-filter=pcss --shadow-sun-size=20", yard, 0.045),
		estimated(effects.AO, "--ao-method=gtao", corner, 0.03),
		estimated(effects.AO, "--ao-method=gtao --ao-half", corner, 0.035),
		estimated(effects.AO, "--ao-method=classic", corner, 0.06),
		estimated(effects.AO, "--ao-method=slabs", yard, 0.028),
	)
}

func exact(mapName, flags string, on stage, within tolerance) check {
	return check{mapName, flags, on, exported(mapName), eachPixel(mapName, within)}
}

func estimated(mapName, flags string, on stage, limit float64) check {
	return check{mapName, flags, on, exported(mapName), onAverage(mapName, limit)}
}

// depthRounding is a whole step of the format, since a device may round either way, and the arithmetic before that.
func depthRounding(frame *render.Result, z float64) float64 {
	if z == 0 {
		return 0
	}
	view := frame.Shot.View
	return view.Step(z, frame.DepthFormat.DepthBits()) + max(view.Z(view.Stored(z)*(1+arithmetic)), view.Z(view.Stored(z)*(1-arithmetic))) - z
}

// greyRounding adds one of the picture's 255 steps.
func greyRounding(frame *render.Result, z float64) float64 {
	return depthRounding(frame, z) + (frame.Scale.High-frame.Scale.Low)/255
}

func constant(limit float64) func(*render.Result, float64) float64 {
	return func(*render.Result, float64) float64 { return limit }
}
