package viewer

import (
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/ui"
)

// grabLight returns the gesture that drags the light's marker under the pointer, or none.
func (v *viewer) grabLight() gesture {
	for i, handle := range v.LightHandles() {
		if handle.At.Sub(v.pointer.at).Len() <= 1.5*ui.HandleRadius*float64(v.window.scale) {
			v.pointer.grabbedZ = handle.Z
			return [...]gesture{movingLight, aimingLight}[i]
		}
	}
	return none
}

// dragLight puts the grabbed marker under the pointer, as far from the camera as it was. Aiming
// also fixes a spot's position, since an automatic one would follow the new direction.
func (v *viewer) dragLight() {
	s, shot := &v.Renderer.Settings, &v.Renderer.Result().Shot
	to := shot.Point(v.pointer.at.X(), v.pointer.at.Y(), v.pointer.grabbedZ)
	if v.pointer.gesture == movingLight {
		s.Effects.Light.Position = scene.Given(to)
	} else if back := shot.Light.Position.Sub(to); back.Len() > 0 {
		s.Effects.Light.Position, s.Light = scene.Given(shot.Light.Position), scene.Given(back.Normalize())
	}
}
