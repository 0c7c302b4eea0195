package layers

import (
	"io/fs"
	"os"
	"path"
	"regexp"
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

// An effect has one home only as long as the layers above it never single it out.
func TestOnlyEffectsNameTheBuiltInMaps(t *testing.T) {
	homes := []string{"effects", "passes", "shaderfile", "examples", "tools"}
	allowed := []string{
		// These serve the fields and roles that were released before there were effects.
		"render/extension.go", "render/maps.go", "render/result.go",
		// This says how right each map must be on a user's device.
		"cli/internal/check/table.go",
	}
	names, root := regexp.MustCompile(`"(ao|shadow|normals|edges)"|effects\.(AO|Shadow|Normals|Edges)\b`), os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		top, _, _ := strings.Cut(name, "/")
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || slices.Contains(homes, top) {
			return err
		}
		text, err := fs.ReadFile(root, name)
		if found := names.Find(text); (found != nil) != slices.Contains(allowed, name) {
			t.Errorf("%s: found %q; only %v may name a built-in map, and each of them does", name, found, allowed)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestWrongImportsAreCaught(t *testing.T) {
	const imgui, glfw = "github.com/inkyblackness/imgui-go/v4", "github.com/go-gl/glfw/v3.3/glfw"
	for _, test := range []struct{ file, imports, want string }{
		{"render/a.go", module + "gpu/graph", ""},
		{"internal/gputest/a.go", module + "gpu", ""},
		{"scene/model/internal/draco/a.go", "github.com/qmuntal/draco-go/draco", ""},
		{"passes/a_test.go", module + "render", ""},
		{"gpu/a.go", module + "gpu/graph", "gpu → gpu/graph points up"},
		{"scene/a.go", module + "scene/model", "scene → scene/model points up"},
		{"effects/a.go", module + "render", "effects → render points up"},
		{"internal/text/a.go", module + "scene", "internal/text → scene points up"},
		{"internal/gputest/a.go", module + "passes", "internal/gputest → passes points up"},
		{"render/a.go", module + "internal/gputest", "which is for tests"},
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
			"ui/ui.go": importing(imgui),
			test.file:  importing(test.imports),
		})
		got := strings.Join(graph.violations(), "\n")
		if err != nil || (got == "") != (test.want == "") || !strings.Contains(got, test.want) {
			t.Errorf("%s importing %s: got %q, %v; want %q", test.file, test.imports, got, err, test.want)
		}
	}
}
