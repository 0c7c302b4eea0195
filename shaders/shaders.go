// Package shaders holds depthlookup's GLSL, compiled and embedded, and compiles
// yours against the same includes.
//
//	shader, err := shaders.Compile("grey.frag", `
//		#include <depth.glsl>
//		layout(location = 0) out vec4 color;
//		void main() { color = vec4(linearDepth(thisPixel) / camera.far); }`)
//
// The files in the include folder document what each offers.
package shaders

import (
	"context"
	"embed"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/glsl"
)

//go:generate go run ../tools/spirvgen

//go:embed spirv/*.spv include
var files embed.FS

var builtins sync.Map // name → *gpu.Shader, since pipelines are cached by the pointer

// Builtin returns one of the shaders in this folder by its file's name, such as
// "normals.frag". A variant adds its word in lower case, as in
// "mesh.vert.depth_only". It panics if there is none.
func Builtin(name string) *gpu.Shader {
	shader, ok := builtins.Load(name)
	if !ok {
		code, err := files.ReadFile("spirv/" + name + ".spv")
		if err != nil {
			panic("shaders: no built-in shader is called " + name)
		}
		shader, _ = builtins.LoadOrStore(name, &gpu.Shader{Name: name, SPIRV: code})
	}
	return shader.(*gpu.Shader)
}

// Compile compiles GLSL with glslangValidator or glslc from the PATH. The name
// ends in .vert, .frag or .comp, and appears in messages as "NAME:LINE: message".
func Compile(name, source string) (*gpu.Shader, error) {
	stage := strings.TrimPrefix(filepath.Ext(name), ".")
	if !slices.Contains([]string{"vert", "frag", "comp"}, stage) {
		return nil, fmt.Errorf("%s: the name gives no stage: end it in .vert, .frag or .comp", name)
	}
	code, err := glsl.Compile(context.Background(), glsl.Source{Name: name, Text: source, Stage: stage, Library: glsl.Builtin})
	if err != nil {
		return nil, err
	}
	return &gpu.Shader{Name: name, SPIRV: code}, nil
}

func init() {
	include, err := fs.Sub(files, "include")
	if err != nil {
		panic(err)
	}
	glsl.Builtin = include
}
