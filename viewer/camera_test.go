package viewer

import (
	"math"
	"testing"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

func TestCameraMotions(t *testing.T) {
	for name, c := range map[string]struct {
		move        func(*scene.Camera)
		eye, target mgl64.Vec3
	}{
		"dragging right turns the scene right": {func(c *scene.Camera) { orbit(c, mgl64.Vec2{0.5, 0}) }, mgl64.Vec3{-2, 0, 0}, mgl64.Vec3{}},
		"dragging down shows the top":          {func(c *scene.Camera) { orbit(c, mgl64.Vec2{0, 0.25}) }, mgl64.Vec3{0, math.Sqrt2, math.Sqrt2}, mgl64.Vec3{}},
		"an orbit stops at the pole":           {func(c *scene.Camera) { orbit(c, mgl64.Vec2{0, 5}) }, mgl64.Vec3{0, 2, 0.004}, mgl64.Vec3{}},
		"looking right swings the target":      {func(c *scene.Camera) { look(c, mgl64.Vec2{1, 0}) }, mgl64.Vec3{0, 0, 2}, mgl64.Vec3{2, 0, 2}},
		"a pan follows the pointer":            {func(c *scene.Camera) { pan(c, mgl64.Vec2{0.25, 0.5}) }, mgl64.Vec3{-1, 2, 2}, mgl64.Vec3{-1, 2, 0}},
		"a notch closes in by a tenth":         {func(c *scene.Camera) { zoom(c, 1) }, mgl64.Vec3{0, 0, 1.8}, mgl64.Vec3{}},
	} {
		camera := scene.Camera{Eye: mgl64.Vec3{0, 0, 2}, Up: mgl64.Vec3{0, 1, 0}, FOV: 90}
		c.move(&camera)
		if camera.Eye.Sub(c.eye).Len() > 1e-5 || camera.Target.Sub(c.target).Len() > 1e-5 {
			t.Errorf("%s: the camera looks from %v at %v, want from %v at %v", name, camera.Eye, camera.Target, c.eye, c.target)
		}
	}
}
