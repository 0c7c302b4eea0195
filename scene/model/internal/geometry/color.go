package geometry

import (
	"image/color"
	"math"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

// Byte rounds a value from 0 to 1 to eight bits. It clamps, and takes NaN for 0.
func Byte(v float64) uint8 {
	if !(v > 0) {
		return 0
	}
	return uint8(min(v, 1)*255 + 0.5)
}

// SRGB encodes linear light with the curve of IEC 61966-2-1.
func SRGB(linear float64) uint8 {
	if linear <= 0.0031308 {
		return Byte(12.92 * linear)
	}
	return Byte(1.055*math.Pow(linear, 1/2.4) - 0.055)
}

// NoColor stands for a vertex without a colour among others that have one.
var NoColor = mgl32.Vec3{-1, -1, -1}

// Colors converts sRGB values whose scale the format leaves open. Writers use
// 1, 255 or 65535 for white, and the largest value shows which.
func Colors(values []mgl32.Vec3) []color.NRGBA {
	if len(values) == 0 {
		return nil
	}
	white := 1.0
	for _, v := range values {
		// Values that are meant to end at 1 can overshoot a little.
		if brightest := max(v[0], v[1], v[2]); brightest > 256 {
			white = math.MaxUint16
		} else if brightest >= 2 {
			white = max(white, math.MaxUint8)
		}
	}
	colors := make([]color.NRGBA, len(values))
	for i, v := range values {
		c := vectors.Widen(v).Mul(1 / white)
		if v == NoColor {
			c = [3]float64{1, 1, 1}
		}
		colors[i] = color.NRGBA{R: Byte(c[0]), G: Byte(c[1]), B: Byte(c[2]), A: 255}
	}
	return colors
}
