package passes

import (
	"github.com/go-gl/mathgl/mgl32"
)

func vec2(x, y float64) mgl32.Vec2 { return mgl32.Vec2{float32(x), float32(y)} }

func vec4(x, y, z, w float64) mgl32.Vec4 {
	return mgl32.Vec4{float32(x), float32(y), float32(z), float32(w)}
}

// constant turns a bool into a specialization constant.
func constant(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
