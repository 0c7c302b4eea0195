package passes

import (
	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"
)

// The CPU works in float64, and narrows only what it hands to a shader.

func narrow(v mgl64.Vec3) mgl32.Vec3 { return mgl32.Vec3{float32(v[0]), float32(v[1]), float32(v[2])} }
func widen(v mgl32.Vec3) mgl64.Vec3  { return mgl64.Vec3{float64(v[0]), float64(v[1]), float64(v[2])} }

func vec2(x, y float64) mgl32.Vec2 { return mgl32.Vec2{float32(x), float32(y)} }

func vec4(x, y, z, w float64) mgl32.Vec4 {
	return mgl32.Vec4{float32(x), float32(y), float32(z), float32(w)}
}

func narrowMatrix(m mgl64.Mat4) (narrowed mgl32.Mat4) {
	for i, v := range m {
		narrowed[i] = float32(v)
	}
	return narrowed
}

func widenMatrix(m mgl32.Mat4) (widened mgl64.Mat4) {
	for i, v := range m {
		widened[i] = float64(v)
	}
	return widened
}

// constant turns a bool into a specialization constant.
func constant(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
