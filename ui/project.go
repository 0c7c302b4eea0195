package ui

import (
	"github.com/go-gl/mathgl/mgl64"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/scene"
)

// toView takes a point from model space to view space.
func toView(view scene.View, point mgl64.Vec3) mgl64.Vec3 {
	return mgl64.Mat3FromRows(view.Axes()).Mul3x1(point.Sub(view.Eye))
}

// project is the inverse of [scene.View.ViewPoint].
func project(view scene.View, point mgl64.Vec3) mgl64.Vec2 {
	if view.Ortho == 0 {
		point = point.Mul(-1 / point.Z())
	}
	fx, fy := view.Focal()
	cx, cy := view.Principal()
	return mgl64.Vec2{cx + fx*point.X(), cy - fy*point.Y()}
}

func onScreen(position mgl64.Vec2) imgui.Vec2 {
	return xy(float32(position.X()), float32(position.Y()))
}
