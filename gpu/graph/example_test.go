package graph_test

import (
	"fmt"
	"image"
	"log"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// Compiling needs no device. Nothing reads the reflection, so its pass is dropped.
func Example() {
	draw := func(*graph.Context) {} // would bind a pipeline and draw

	g := graph.New(image.Pt(1024, 512))
	depth := g.NewTexture("depth", graph.TextureDesc{Format: gpu.D32})
	reflection := g.NewTexture("reflection", graph.TextureDesc{Format: gpu.RGBA8})
	window := g.Window("window", gpu.BGRA8)
	g.Draw("opaque", draw, graph.ClearDepth(depth, 1))
	g.Draw("mirror", draw, graph.ClearColor(reflection, [4]float32{}))
	g.Draw("lookup", draw, graph.Sample(depth), graph.ClearColor(window, [4]float32{}))

	plan, err := g.Compile()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(plan)
	// Output:
	//   barrier depth: UNDEFINED -> DEPTH_STENCIL_ATTACHMENT_OPTIMAL
	//           FRAGMENT_SHADER (NONE) -> EARLY_FRAGMENT_TESTS|LATE_FRAGMENT_TESTS (DEPTH_STENCIL_ATTACHMENT_READ|DEPTH_STENCIL_ATTACHMENT_WRITE)
	// pass opaque
	//     draws to depth: CLEAR, STORE
	//   barrier depth: DEPTH_STENCIL_ATTACHMENT_OPTIMAL -> SHADER_READ_ONLY_OPTIMAL
	//           EARLY_FRAGMENT_TESTS|LATE_FRAGMENT_TESTS (DEPTH_STENCIL_ATTACHMENT_WRITE) -> FRAGMENT_SHADER (SHADER_READ)
	//   barrier window: UNDEFINED -> COLOR_ATTACHMENT_OPTIMAL
	//           COLOR_ATTACHMENT_OUTPUT (NONE) -> COLOR_ATTACHMENT_OUTPUT (COLOR_ATTACHMENT_READ|COLOR_ATTACHMENT_WRITE)
	// pass lookup
	//     samples depth
	//     draws to window: CLEAR, STORE
	//   barrier window: COLOR_ATTACHMENT_OPTIMAL -> PRESENT_SRC_KHR
	//           COLOR_ATTACHMENT_OUTPUT (COLOR_ATTACHMENT_WRITE) -> NONE (NONE)
	//
	// textures
	//     depth   d32    1024x512  2.00 MiB  transient
	//     window  bgra8  1024x512  2.00 MiB  window
}
