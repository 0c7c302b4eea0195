package reference_test

import (
	"context"
	"fmt"
	"log"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/scene"
)

// The front of the unit cube lies 2.5 from a camera at z = 3.
func Example() {
	ctx := context.Background()
	s, err := scene.Builtin("cube")
	if err != nil {
		log.Fatal(err)
	}
	camera, err := scene.Framing{Eye: scene.Given(mgl64.Vec3{0, 0, 3})}.Fit(s.Bounds(), 1)
	if err != nil {
		log.Fatal(err)
	}
	tracer, err := reference.New(ctx, s, 0)
	if err != nil {
		log.Fatal(err)
	}
	depth, err := tracer.Depth(ctx, scene.View{Camera: camera, Width: 4, Height: 4})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(depth.Values[4:8])
	// Output: [0 2.5 2.5 0]
}
