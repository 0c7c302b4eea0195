//go:build unix

package viewer

import (
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

func TestDraggingASpotLightsMarkers(t *testing.T) {
	options := smallOptions(t)
	options.Size.X, options.Size.Y = 1000, 400
	s := &options.Settings
	s.Camera = scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 0, 10}), Target: scene.Given(mgl64.Vec3{}), Ortho: scene.Given(4.0)} // 100 pixels a unit
	s.Picture.View, s.Light = scene.Given("color"), scene.Given(mgl64.Vec3{0, 1, 0})
	s.Effects.Light.Type, s.Effects.Light.Position = passes.SpotLight, scene.Given(mgl64.Vec3{0, 1, 0})
	v := openViewer(t, "cube", options)
	drag := func(from, to mgl64.Vec2) {
		send(t, v, event{kind: moved, at: from}, event{kind: button, action: glfw.Press})
		send(t, v, event{kind: moved, at: to}, event{kind: button, action: glfw.Release})
	}
	s = &v.Renderer.Settings

	drag(mgl64.Vec2{500, 100}, mgl64.Vec2{600, 50})
	if got := s.Effects.Light.Position.Value; !got.ApproxEqualThreshold(mgl64.Vec3{1, 1.5, 0}, 1e-6) || s.Camera.Eye.Value != (mgl64.Vec3{0, 0, 10}) {
		t.Fatalf("the light is at %v, and the eye at %v", got, s.Camera.Eye.Value)
	}
	drag(v.LightHandles()[1].At, mgl64.Vec2{700, 150})
	if got := s.Light.Value; got.Sub(mgl64.Vec3{-1, 1, 0}.Normalize()).Len() > 1e-6 {
		t.Errorf("the direction to the light is %v", got)
	}
	s.Picture.View = scene.Given("depth")
	draw(t, v, 1)
	if v.LightHandles() != nil {
		t.Error("a light that plays no part has markers")
	}
}
