// Offscreen loads a model and gets its depth as a []float32, with no window.
package main

import (
	"fmt"
	"image"
	"log"
	"os"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene/model"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: offscreen MODEL")
	}
	s := must(model.Load(os.Args[1]))
	device := must(gpu.Open(gpu.Options{}))
	defer device.Close() //nolint:errcheck // it fails only under validation
	renderer := must(render.New(device, s))
	defer renderer.Release()

	depth := must(renderer.Render(render.Request{Size: image.Pt(641, 481), Depth: true})).Depth
	// Values run row by row from the top, in model units, and are 0 for the background.
	fmt.Printf("%d values; the middle one is %.3f\n", len(depth.Values), depth.Values[len(depth.Values)/2])
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}
