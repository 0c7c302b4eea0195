// Depthpyramid builds a pyramid of least and greatest depth in compute, as
// occlusion culling and screen-space rays use, and writes one level of it to
// depthpyramid.png. Each pass samples one mip level and stores to the next; the
// graph derives the barrier for each level.
package main

import (
	_ "embed"
	"errors"
	"fmt"
	"image/png"
	"log"
	"os"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

//go:embed reduce.comp
var reduceSource string

// pyramid has the least z in red and the greatest in green. Its first level is half the size of depth.
func pyramid(g *graph.Graph, reduce *gpu.Shader, depth passes.Depth) graph.Texture {
	size := gpu.MipSize(depth.Texture.Size(), 1)
	// Two channels would do, but not every device can store to such a format.
	levels := g.NewTexture("pyramid", graph.TextureDesc{Format: gpu.RGBA32F, Size: size, Mips: gpu.AllMips(size)})
	finer, first := depth.Texture, gpu.Constants{1}
	for mip := range levels.Mips() {
		level := levels.Mip(mip)
		g.Compute(fmt.Sprint("pyramid-", mip), reduce, level.Size(),
			depth.Sample(), graph.Sample(finer), graph.Store(level), graph.Constants(first))
		finer, first = level, gpu.Constants{0}
	}
	return levels
}

func main() {
	reduce := must(shaders.Compile("reduce.comp", reduceSource))
	device := must(gpu.Open(gpu.Options{}))
	renderer := must(render.New(device, must(scene.Builtin("courtyard"))))
	check(renderer.SetExtensions(render.Extension{Name: "Pyramid", Declare: func(f *render.Frame) graph.Texture {
		pyramid(f.Graph, reduce, f.Depth)
		return graph.Texture{} // it replaces nothing, and is viewed by name
	}}))
	// Only the passes up to this level will run.
	renderer.Settings.Picture.View, renderer.Settings.Picture.Mip = scene.Given("pyramid"), 3
	result := must(renderer.Render(render.Request{Size: render.DefaultSize(), Picture: true}))
	fmt.Print(result.Plan)
	renderer.Release()

	file := must(os.Create("depthpyramid.png"))
	check(errors.Join(png.Encode(file, result.Picture), file.Close(), device.Close()))
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
