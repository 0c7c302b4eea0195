package passes

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unsafe"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/spirv"
	"github.com/depthlookup/depthlookup/shaders"
)

func interfaceOf(t *testing.T, shader string) *spirv.Module {
	t.Helper()
	module, err := spirv.Reflect(shaders.Builtin(shader).SPIRV)
	if err != nil {
		t.Fatal(err)
	}
	return module
}

// The graph checks uniform blocks itself. These are the rest.
func TestPushConstantsAndBuffersMatchTheGLSL(t *testing.T) {
	match := func(shader string, block spirv.Block, goStruct reflect.Type) {
		if err := block.Match(goStruct); err != nil {
			t.Errorf("%s: %v", shader, err)
		}
	}
	for _, shader := range []string{"mesh.vert", "mesh.vert.depth_only", "cube.vert", "cube.vert.depth_only", "cube.vert.flat", "opaque.frag", "mask.frag"} {
		match(shader, interfaceOf(t, shader).PushConstants, reflect.TypeFor[drawBlock]())
	}
	match("overlay.vert", interfaceOf(t, "overlay.vert").PushConstants, reflect.TypeFor[struct{ PixelToClip mgl32.Vec2 }]())
	measurement := interfaceOf(t, "measure.comp").Bindings[3].Block
	measurement.Members = measurement.Members[:len(measurement.Members)-1] // the parts follow it
	match("measure.comp", measurement, reflect.TypeFor[Measurement]())
	if lookupReads, measureWrites := unsafe.Offsetof(rangeBlock{}.Shown), unsafe.Offsetof(Measurement{}.Shown); lookupReads != measureWrites {
		t.Errorf("the range is read at offset %d and written at %d", lookupReads, measureWrites)
	}
}

func TestVertexStreamsMatchTheirStructsAndTheGLSL(t *testing.T) {
	type position struct{ position mgl32.Vec3 }
	type rows struct{ X, Y, Z mgl32.Vec4 }
	for _, c := range []struct {
		stream gpu.VertexStream
		vertex any
		shader string
		inputs []string // at each attribute's location
	}{
		{shadedInputs[positionStream], position{}, "mesh.vert", []string{"position"}},
		{shadedInputs[transformStream], rows{}, "mesh.vert", []string{"transform", "", ""}},
		{shadedInputs[attributeStream], vertexAttributes{}, "mesh.vert", []string{"normal", "color", "uv"}},
		{overlayInputs[0], OverlayVertex{}, "overlay.vert", []string{"position", "uv", "color"}},
	} {
		vertex, inputs := reflect.TypeOf(c.vertex), inputsOf(t, c.shader)
		if c.stream.Stride != int(vertex.Size()) || len(c.stream.Attributes) != vertex.NumField() {
			t.Fatalf("%v does not fill %+v", vertex, c.stream)
		}
		for i, a := range c.stream.Attributes {
			if field := vertex.Field(i); a.Offset != int(field.Offset) || a.Format.Bytes() != int(field.Type.Size()) || inputs[a.Location] != c.inputs[i] {
				t.Errorf("%v.%s is read as %+v, which %s calls %q", vertex, field.Name, a, c.shader, inputs[a.Location])
			}
		}
	}
}

// inputsOf returns the name at each location, from a shader's source.
func inputsOf(t *testing.T, shader string) map[int]string {
	source, err := os.ReadFile("../shaders/" + shader)
	if err != nil {
		t.Fatal(err)
	}
	inputs := map[int]string{}
	for _, m := range regexp.MustCompile(`location = (\d)\) in \w+ (\w+)`).FindAllSubmatch(source, -1) {
		inputs[int(m[1][0]-'0')] = string(m[2])
	}
	return inputs
}

func TestEveryVertexShaderOfTheSceneHasAnInvariantPosition(t *testing.T) {
	// In SPIR-V, OpMemberDecorate is four words: its opcode, a type, the member and the decoration.
	opcode, firstMemberIsInvariant := []byte{72, 0, 4, 0}, []byte{0, 0, 0, 0, 18, 0, 0, 0}
	for _, pattern := range []string{"mesh.vert*", "cube.vert*"} {
		files, _ := filepath.Glob("../shaders/spirv/" + pattern)
		if len(files) == 0 {
			t.Fatalf("no shader matches %s", pattern)
		}
		for _, file := range files {
			code, found := shaders.Builtin(strings.TrimSuffix(filepath.Base(file), ".spv")).SPIRV, false
			for at := 0; at+16 <= len(code); at += 4 {
				found = found || bytes.HasPrefix(code[at:], opcode) && bytes.HasPrefix(code[at+8:], firstMemberIsInvariant)
			}
			if !found {
				t.Errorf("%s does not declare gl_Position invariant", file)
			}
		}
	}
}
