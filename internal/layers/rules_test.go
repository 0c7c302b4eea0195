package layers

import (
	"fmt"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
)

const module = "github.com/depthlookup/depthlookup/"

// order lists the layers from the top. A folder belongs to the nearest layer above it.
var order = []string{
	"tools", "examples", "cmd", "cli", "viewer", "ui", "variant", "shaderfile", "render", "effects", "passes", "shaders",
	"gpu/graph", "gpu", "reference", "scene/model", "depthfile", "camerafile", "scene", "internal",
}

// testSupport are the packages in internal that only tests and tools use. They alone may import from above.
var (
	testSupport       = []string{"internal/gputest", "internal/xtest", "internal/terrain", "internal/outside", "internal/property"}
	testSupportMayUse = []string{"gpu", "scene"}
)

// keepers says which layers may import each library. With the order, it follows
// that a program that imports render compiles neither ImGui nor GLFW.
var keepers = map[string][]string{
	"github.com/spf13/cobra":            {"cli"},
	"github.com/go-gl/glfw":             {"viewer"},
	"github.com/inkyblackness/imgui-go": {"ui"},
	module + "internal/glsl":            {"shaders", "shaderfile", "tools"},
	"github.com/vulkan-go/vulkan":       {"gpu"},
	"C":                                 {"gpu"},
	"github.com/qmuntal/gltf":           {"scene/model"},
	"github.com/qmuntal/draco-go":       {"scene/model"},
}

// An importGraph maps each package's folder to the paths that it imports.
type importGraph map[string][]string

// readImports covers the files of every platform, but not tests, which no user
// compiles. It does not run go list, whose reads the test cache would not see.
func readImports(root fs.FS) (importGraph, error) {
	graph := importGraph{}
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		ignored := entry.Name() == "testdata" || strings.ContainsAny(entry.Name()[:1], "._")
		if ignored && entry.IsDir() {
			return fs.SkipDir
		}
		if ignored || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			return nil
		}
		imports, err := importsOf(root, name)
		graph[path.Dir(name)] = append(graph[path.Dir(name)], imports...)
		return err
	})
	return graph, err
}

func importsOf(root fs.FS, name string) ([]string, error) {
	text, err := fs.ReadFile(root, name)
	if err != nil {
		return nil, err
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	var imports []string
	for _, spec := range file.Imports {
		imports = append(imports, strings.Trim(spec.Path.Value, "\"`"))
	}
	return imports, nil
}

func within(name, parent string) bool { return name == parent || strings.HasPrefix(name, parent+"/") }

// layerOf returns a folder's layer, or "" if it has no place.
func layerOf(folder string) string {
	for ; folder != "."; folder = path.Dir(folder) {
		if slices.Contains(order, folder) {
			return folder
		}
	}
	return ""
}

func (g importGraph) violations() []string {
	found := map[string]bool{}
	report := func(format string, args ...any) { found[fmt.Sprintf(format, args...)] = true }
	for folder, imports := range g {
		layer := layerOf(folder)
		if layer == "" {
			report("%s is in no layer: move it under internal, or add it to the order", folder)
			continue
		}
		for library, allowed := range keepers {
			if slices.ContainsFunc(imports, func(i string) bool { return within(i, library) }) && !slices.Contains(allowed, layer) {
				report("%s imports %s, which %s keeps to itself", folder, library, allowed[0])
			}
		}
		for _, imported := range imports {
			target, ours := strings.CutPrefix(imported, module)
			supportsTests := slices.Contains(testSupport, folder)
			switch {
			case !ours, supportsTests && slices.Contains(testSupportMayUse, layerOf(target)):
			case slices.Index(order, layerOf(target)) < slices.Index(order, layer):
				report("%s → %s points up the order", folder, target)
			case slices.Contains(testSupport, target) && !supportsTests && layer != "tools":
				report("%s imports %s, which is for tests", folder, target)
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}
