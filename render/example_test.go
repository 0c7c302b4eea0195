package render_test

import (
	"fmt"
	"image"
	"log"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// This measures the distance to the front of the unit cube, from 3 units away.
func Example() {
	cube, err := scene.Builtin("cube")
	if err != nil {
		log.Panic(err)
	}
	device, err := gpu.Open(gpu.Options{})
	if err != nil {
		log.Panic(err)
	}
	defer device.Close() //nolint:errcheck // it fails only under validation
	r, err := render.New(device, cube)
	if err != nil {
		log.Panic(err)
	}
	defer r.Release()

	r.Settings.Camera.Eye = scene.Given(mgl64.Vec3{0, 0, 3})
	r.Settings.Depth.ReverseZ = true
	result, err := r.Render(render.Request{Size: image.Pt(64, 48), Depth: true})
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("centre %.3f, corner %.3f\n", result.Depth.At(32, 24, 0), result.Depth.At(0, 0, 0))
	// Output: centre 2.500, corner 0.000
}
