package gltf

import (
	"errors"
	"fmt"
	"math"

	"github.com/go-gl/mathgl/mgl64"
	"github.com/qmuntal/gltf"

	"github.com/depthlookup/depthlookup/internal/plain"
	"github.com/depthlookup/depthlookup/scene"
)

// placeCamera adds a node's camera. As glTF requires, the node's scale does not affect the lens.
func (r *reader) placeCamera(n *gltf.Node, world mgl64.Mat4) error {
	camera, err := at(r.doc.Cameras, *n.Camera, "camera")
	if err != nil {
		return err
	}
	f, err := lens(camera)
	if err != nil {
		return err
	}
	eye, up, back := world.Col(3).Vec3(), world.Col(1).Vec3().Normalize(), world.Col(2).Vec3().Normalize()
	if !(eye.Len() < math.MaxFloat32 && up.Cross(back).Len() > 0) {
		return errors.New("its transform gives it no position or direction")
	}
	f.Eye, f.Target, f.Up = scene.Given(eye), scene.Given(eye.Sub(back)), scene.Given(up)
	r.model.Cameras = append(r.model.Cameras, scene.NamedFraming{Name: plain.Text(camera.Name), Framing: f})
	return nil
}

// lens leaves out planes that make no sense, so that they are fitted to the scene.
func lens(camera *gltf.Camera) (f scene.Framing, err error) {
	var near, far float64
	switch p, o := camera.Perspective, camera.Orthographic; {
	case p != nil && p.Yfov > 0 && p.Yfov < math.Pi:
		f.FOV = scene.Given(mgl64.RadToDeg(p.Yfov))
		near, far = p.Znear, math.Inf(1)
		if p.Zfar != nil {
			far = *p.Zfar
		}
	case o != nil && o.Ymag != 0:
		f.Ortho = scene.Given(2 * math.Abs(o.Ymag))
		near, far = o.Znear, o.Zfar
	default:
		return f, errors.New("it has no usable yfov or ymag")
	}
	if near > 0 || near == 0 && f.Ortho.Given {
		f.Near = scene.Given(near)
	}
	if far > max(near, 0) {
		f.Far = scene.Given(far)
	}
	return f, nil
}

// nameCameras gives each camera a name that no other has, so that it can be chosen.
func (r *reader) nameCameras() {
	taken := map[string]bool{}
	for i := range r.model.Cameras {
		name := r.model.Cameras[i].Name
		if name == "" {
			name = fmt.Sprint("camera ", i+1)
		}
		for taken[name] {
			name = fmt.Sprintf("%s (%d)", name, i+1)
		}
		taken[name], r.model.Cameras[i].Name = true, name
	}
}
