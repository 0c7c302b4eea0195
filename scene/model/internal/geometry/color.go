package geometry

import "math"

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
