package render_test

import (
	"fmt"
	"image"
	"log"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

// A geometry pass draws the scene again with a shader of its own: here, the meshes' normals.
func ExampleExtension() {
	check := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	shader, err := shaders.Compile("normal.frag", `
		#include <surface.glsl>
		layout(location = 0) out vec4 color;
		void main() { color = vec4(surfaceNormal(), 1.0); }`)
	check(err)
	cube, err := scene.Builtin("cube")
	check(err)
	device, err := gpu.Open(gpu.Options{Validate: true})
	check(err)
	defer func() { check(device.Close()) }()
	r, err := render.New(device, cube)
	check(err)
	defer r.Release()

	check(r.SetExtensions(render.Extension{Declare: func(f *render.Frame) graph.Texture {
		return passes.Geometry(f.Graph, "mesh-normals", f.Meshes, f.Depth, shader, gpu.RGBA16F)
	}}))
	r.Settings.Camera.Eye = scene.Given(mgl64.Vec3{0, 0, 3})
	result, err := r.Render(render.Request{Size: image.Pt(9, 9), Picture: true})
	check(err)
	fmt.Println(result.Picture.RGBAAt(4, 4))
	// Output: {0 0 255 255}
}
