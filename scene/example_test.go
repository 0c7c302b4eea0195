package scene_test

import (
	"fmt"
	"log"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A stored depth becomes a point on the cube's front face.
func Example() {
	s, err := scene.Builtin("cube")
	if err != nil {
		log.Fatal(err)
	}
	framing := scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 0, 2.5}), Near: scene.Given(1.0), Far: scene.Given(3.0)}
	camera, err := framing.Or(s.Framing).Fit(s.Bounds(), 4.0/3)
	if err != nil {
		log.Fatal(err)
	}
	view := scene.View{Camera: camera, Width: 640, Height: 480}

	z := view.Z(0.75)
	fmt.Printf("z %.2f, point %.2f\n", z, view.Point(400.5, 100.5, z))
	// Output: z 2.00, point [0.28 0.48 0.50]
}

// Far from the camera, reversing a floating-point buffer makes it much finer.
func ExampleView_Step() {
	view := scene.View{Camera: scene.Camera{Near: 0.1, Far: 10_000}}
	fmt.Printf("standard %.2g\n", view.Step(5000, 32))
	view.ReverseZ = true
	fmt.Printf("reversed %.2g\n", view.Step(5000, 32))
	// Output:
	// standard 15
	// reversed 0.00023
}
