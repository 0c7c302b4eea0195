package shaderfile_test

import (
	"context"
	"fmt"
	"log"

	"github.com/depthlookup/depthlookup/shaderfile"
)

func ExampleLoad() {
	shader, err := shaderfile.Load(context.Background(), shaderfile.Options{File: "../examples/shaders/fog.glsl", Set: []string{"density=0.3"}})
	if err != nil {
		log.Panic(err)
	}
	// Renderer.SetEffects takes the effect.
	fmt.Println(shader.Effect().Name, shader.Args())
	// Output: fog.glsl [--shader=../examples/shaders/fog.glsl --set=density=0.3]
}
