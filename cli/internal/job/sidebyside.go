package job

import (
	"image"
	"image/color"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// sideBySide draws the result, the reference and the error, as the window shows each.
func sideBySide(result scoredMaps, kind scene.MapKind, sceneRadius float64) image.Image {
	answer, scale := result.answer, passes.Scale{High: 1}
	if isLength(kind) {
		scale.Low, scale.High = depthRange(answer.Want)
	}
	shade := func(m scene.Map, x, y int) mgl32.Vec3 {
		value := m.At(x, y, 0)
		switch {
		case kind == scene.ColorMap:
			return mgl32.Vec3{encodeSRGB(value), encodeSRGB(m.At(x, y, 1)), encodeSRGB(m.At(x, y, 2))}
		case kind == scene.DirectionMap:
			return mgl32.Vec3{value + 1, m.At(x, y, 1) + 1, m.At(x, y, 2) + 1}.Mul(0.5)
		case isLength(kind) && value == 0:
			return mgl32.Vec3{1, 1, 1}
		}
		return scale.ColorAt(scale.Place(float64(value)))
	}
	heat := render.ErrorScaleOf(kind, sceneRadius)
	width, height := answer.Want.Width, answer.Want.Height
	picture := image.NewRGBA(image.Rect(0, 0, 3*width, height))
	for y := range height {
		for x := range width {
			errorColor := heat.ColorAt(heat.Place(float64(result.errors.At(x, y, 0))))
			for panel, c := range [...]mgl32.Vec3{shade(result.got, x, y), shade(answer.Want, x, y), errorColor} {
				picture.SetRGBA(panel*width+x, y, color.RGBA{uint8(255*c[0] + 0.5), uint8(255*c[1] + 0.5), uint8(255*c[2] + 0.5), 255})
			}
		}
	}
	return picture
}

func isLength(kind scene.MapKind) bool { return kind == scene.DepthMap || kind == scene.DistanceMap }

// encodeSRGB is the usual approximation, which is close enough to look at.
func encodeSRGB(linear float32) float32 {
	return float32(math.Pow(float64(mgl32.Clamp(linear, 0, 1)), 1/2.2))
}

// depthRange returns the nearest and farthest covered depth, a little apart even if they are equal.
func depthRange(depth scene.Map) (low, high float64) {
	for _, z := range depth.Values {
		if z := float64(z); z > 0 {
			high = max(high, z)
			if low == 0 || z < low {
				low = z
			}
		}
	}
	return low * (1 - 1e-4), high*(1+1e-4) + 1e-30
}
