package shaderfile

import (
	"image"
	"os"
	"path/filepath"
	"testing"

	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

var small = image.Pt(96, 64)

// plainEffect completes a shader whose other lines are what is being tested.
const plainEffect = "\nvec4 effect(vec2 uv) { return vec4(1.0); }\n"

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func write(tb testing.TB, path, text string) string {
	tb.Helper()
	must(tb, os.MkdirAll(filepath.Dir(path), 0o755))
	must(tb, os.WriteFile(path, []byte(text), 0o644))
	return path
}

// loadText saves a shader as the options' File, and loads it.
func loadText(tb testing.TB, text string, options Options) *Shader {
	tb.Helper()
	options.File = write(tb, filepath.Join(tb.TempDir(), "test.glsl"), text)
	e, err := Load(tb.Context(), options)
	must(tb, err)
	return e
}

// variant returns an experiment with the same compiled shader and other options.
func variant(tb testing.TB, e *Shader, options Options) *Shader {
	tb.Helper()
	options.File = e.options.File
	other, err := newShader(options, e.program)
	must(tb, err)
	return other
}

func newRenderer(tb testing.TB, sceneName string) *render.Renderer {
	tb.Helper()
	s, err := scene.Builtin(sceneName)
	must(tb, err)
	r, err := render.New(gputest.Open(tb), s)
	must(tb, err)
	tb.Cleanup(r.Release)
	r.Settings.Shadows.Size = scene.Given(512) // the default is slow on a CPU
	return r
}

func draw(tb testing.TB, r *render.Renderer, e *Shader, request render.Request) render.Result {
	tb.Helper()
	must(tb, r.SetExtensions(e.Extension()))
	result, err := r.Render(request)
	must(tb, err)
	return result
}
