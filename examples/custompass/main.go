// Custompass adds a fullscreen effect to the window: bands at even distances.
// Its settings get controls, and its texture and time are listed, by themselves.
package main

import (
	"context"
	_ "embed"
	"log"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
	"github.com/depthlookup/depthlookup/viewer"
)

//go:embed bands.frag
var source string

var settings = struct {
	Spacing float32 `min:"0.1" max:"5" help:"the distance from one band to the next"`
}{Spacing: 1}

var shader, shaderErr = shaders.Compile("bands.frag", source)

func bands(f *render.Frame) graph.Texture {
	f.Fail(shaderErr)
	return f.Fullscreen("bands", shader, gpu.RGBA16F, f.Depth.Sample(), graph.Sample(f.Color), graph.Uniform(&settings))
}

func main() {
	courtyard, err := scene.Builtin("courtyard")
	if err != nil {
		log.Fatal(err)
	}
	options := viewer.DefaultOptions()
	options.Extensions = []render.Extension{{Name: "Bands", Settings: &settings, Declare: bands}}
	if err := viewer.Run(context.Background(), courtyard, options); err != nil {
		log.Fatal(err)
	}
}
