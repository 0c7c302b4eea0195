package shaders_test

import (
	"fmt"
	"log"

	"github.com/depthlookup/depthlookup/shaders"
)

func ExampleCompile() {
	shader, err := shaders.Compile("grey.frag", `
		#include <depth.glsl>
		layout(location = 0) out vec4 color;
		void main() { color = vec4(linearDepth(thisPixel) / camera.far); }`)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(shader.Name, len(shader.SPIRV) > 0)
	// Output: grey.frag true
}

func ExampleBuiltin() {
	fmt.Println(shaders.Builtin("mesh.vert.depth_only").Name)
	// Output: mesh.vert.depth_only
}
