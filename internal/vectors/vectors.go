// Package vectors converts between float64, which the CPU works in, and the
// float32 of vertices and shaders.
package vectors

import (
	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
)

// Narrow rounds a vector to float32.
func Narrow(v mgl64.Vec3) mgl32.Vec3 { return mgl32.Vec3{float32(v[0]), float32(v[1]), float32(v[2])} }

// Widen returns a vector in float64.
func Widen(v mgl32.Vec3) mgl64.Vec3 { return mgl64.Vec3{float64(v[0]), float64(v[1]), float64(v[2])} }

// NarrowMatrix rounds a matrix to float32.
func NarrowMatrix(m mgl64.Mat4) (narrow mgl32.Mat4) {
	for i, v := range m {
		narrow[i] = float32(v)
	}
	return narrow
}

// WidenMatrix returns a matrix in float64.
func WidenMatrix(m mgl32.Mat4) (wide mgl64.Mat4) {
	for i, v := range m {
		wide[i] = float64(v)
	}
	return wide
}
