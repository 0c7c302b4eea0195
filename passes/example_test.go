package passes_test

import (
	"fmt"
	"image"
	"log"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// The lookup covers the picture, so the opaque pass draws no colour.
func Example() {
	var meshes *passes.Meshes // from NewMeshes; only drawing needs them
	shot := &passes.Shot{View: scene.View{Width: 640, Height: 480}}

	g := graph.New(image.Pt(shot.Width, shot.Height))
	picture := g.Window("picture", gpu.BGRA8)
	depth := passes.Depth{Texture: g.NewTexture("depth", graph.TextureDesc{Format: gpu.D32}), Shot: shot}
	passes.Opaque(g, "opaque", meshes, passes.OpaqueTargets{Color: picture, Depth: depth}, &passes.DepthSettings{Test: true, Write: true})
	source := passes.Source{Texture: depth.Texture, Shot: shot, Scale: &passes.Scale{Quantity: passes.QuantityZ, Colormap: "viridis"}}
	passes.Lookup(g, source, passes.Measure(g, source, &passes.Survey{}), picture, nil)

	plan, err := g.Compile()
	if err != nil {
		log.Fatal(err)
	}
	for _, pass := range plan.Passes() {
		fmt.Printf("%s %q\n", pass.Name, pass.Uses)
	}
	// Output:
	// opaque ["draws to depth: CLEAR, STORE"]
	// measure-parts ["samples depth" "writes measurement"]
	// measure ["samples depth" "writes measurement"]
	// lookup ["samples depth" "reads measurement" "draws to picture: DONT_CARE, STORE"]
}

func ExampleScale() {
	scale := passes.Scale{Warp: passes.WarpLog, Low: 1, High: 100}
	fmt.Printf("%.2f %.1f\n", scale.Place(10), scale.ValueAt(0.25))
	// Output: 0.50 3.2
}
