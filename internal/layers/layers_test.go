package layers

import (
	"os"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestThisModule(t *testing.T) {
	graph, err := readImports(os.DirFS("../.."))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Contains(graph["tools/spirvgen"], module+"internal/glsl") {
		t.Fatal("a known import was not found: has the module's path or root moved?")
	}
	for _, violation := range graph.violations() {
		t.Error(violation)
	}
}

func TestWrongImportsAreCaught(t *testing.T) {
	const imgui, glfw = "github.com/inkyblackness/imgui-go/v4", "github.com/go-gl/glfw/v3.3/glfw"
	for _, test := range []struct{ file, imports, want string }{
		{"render/a.go", module + "gpu/graph", ""},
		{"viewer/a.go", module + "internal/panel", ""},
		{"scene/model/internal/draco/a.go", "github.com/qmuntal/draco-go/draco", ""},
		{"passes/a_test.go", module + "render", ""},
		{"gpu/a.go", module + "gpu/graph", "gpu → gpu/graph points up"},
		{"scene/a.go", module + "scene/model", "scene → scene/model points up"},
		{"render/a.go", module + "internal/panel", "render → internal/panel → ui points up"},
		{"render/a_windows.go", glfw, "which viewer keeps"},
		{"internal/text/a.go", imgui, "which ui keeps"},
		{"gpu/graph/a.go", "github.com/vulkan-go/vulkan", "which gpu keeps"},
		{"scene/a.go", "C", "which gpu keeps"},
		{"viewer/a.go", "github.com/spf13/cobra/doc", "which cli keeps"},
		{"scene/a.go", "github.com/qmuntal/gltf", "which scene/model keeps"},
		{"gpu/a.go", module + "internal/glsl", "which shaders keeps"},
		{"utils/a.go", "fmt", "utils is in no layer"},
	} {
		importing := func(path string) *fstest.MapFile {
			return &fstest.MapFile{Data: []byte(`package p; import "` + path + `"`)}
		}
		graph, err := readImports(fstest.MapFS{
			"ui/ui.go":                importing(imgui),
			"internal/panel/panel.go": importing(module + "ui"),
			test.file:                 importing(test.imports),
		})
		got := strings.Join(graph.violations(), "\n")
		if err != nil || (got == "") != (test.want == "") || !strings.Contains(got, test.want) {
			t.Errorf("%s importing %s: got %q, %v; want %q", test.file, test.imports, got, err, test.want)
		}
	}
}
