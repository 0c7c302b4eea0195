package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A Quantity is the number that a texel stands for.
type Quantity int32

// The quantities, as <scale.glsl> numbers them.
const (
	QuantityZ      Quantity = iota // distance along the view axis
	QuantityStored                 // the depth buffer's own value
	QuantityStep                   // the smallest change in z that the format can tell apart
	QuantityCount                  // the stencil's value
	QuantityValue                  // a colour channel
)

// A Warp spreads a range over the colour scale.
type Warp int32

// The warps, as <scale.glsl> numbers them.
const (
	WarpLinear Warp = iota
	WarpLog
	WarpInverse
	// WarpEqualize gives each part of the scale an equal share of the visible texels.
	WarpEqualize
)

// A Scale turns a quantity into a colour, as the lookup pass does.
type Scale struct {
	Quantity Quantity
	Warp     Warp
	// Colormap is "gray", "turbo" or "viridis".
	Colormap string
	Invert   bool
	// Low and High are the values at the two ends.
	Low, High float64
	// Quantiles give [WarpEqualize] its shape on the CPU, once they have been read back.
	Quantiles Quantiles
	// Background is the sRGB colour of depth where nothing was drawn. Left out, it
	// is white, or black if the scale is inverted; a stored value keeps its own colour.
	Background scene.Optional[mgl64.Vec3]
}

func (s Scale) warp(value float64) float64 {
	if s.Warp == WarpLinear {
		return value
	}
	value = max(value, s.High*1e-12, 1e-30)
	if s.Warp == WarpLog {
		return math.Log2(value)
	}
	return -1 / value
}

// Place returns 0 for Low and 1 for High.
func (s Scale) Place(value float64) float64 {
	if s.Warp == WarpEqualize {
		return s.Quantiles.place(value)
	}
	return (s.warp(value) - s.warp(s.Low)) / (s.warp(s.High) - s.warp(s.Low))
}

// ValueAt is the inverse of Place.
func (s Scale) ValueAt(place float64) float64 {
	if s.Warp == WarpEqualize {
		return s.Quantiles.valueAt(place)
	}
	warped := s.warp(s.Low)*(1-place) + s.warp(s.High)*place
	return [...]float64{WarpLinear: warped, WarpLog: math.Exp2(warped), WarpInverse: -1 / warped}[s.Warp]
}

// ColorAt returns the colour, as the screen shows it, at a place on the scale.
func (s Scale) ColorAt(place float64) mgl32.Vec3 {
	t := mgl32.Clamp(float32(place), 0, 1)
	if s.Invert {
		t = 1 - t
	}
	stops, colored := colormaps[s.Colormap]
	if !colored || math.IsNaN(place) {
		return mgl32.Vec3{t, t, t}
	}
	const last = colormapStops - 1
	stop := min(int(t*last), last-1)
	from, to := rgb(stops[stop]), rgb(stops[stop+1])
	return from.Add(to.Sub(from).Mul(t*last - float32(stop)))
}
