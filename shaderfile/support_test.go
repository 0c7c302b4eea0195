package shaderfile

import (
	"image"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

var (
	small          = image.Pt(96, 64)
	asAO, asShadow = scene.Given(render.AsAO), scene.Given(render.AsShadow)
)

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

// variant returns a shader with the same compiled program and other options.
func variant(tb testing.TB, e *Shader, options Options) *Shader {
	tb.Helper()
	options.File = e.file
	other, err := newShader(options, e.program)
	must(tb, err)
	return other
}

func newRenderer(tb testing.TB, sceneName string) *render.Renderer {
	tb.Helper()
	if testing.Short() {
		tb.Skip("the short run is for the race detector, and only the watcher is concurrent")
	}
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
	must(tb, r.SetEffects(e.Effect()))
	result, err := r.Render(request)
	must(tb, err)
	return result
}

// A reader draws frames of a shader, and reads one of their textures back.
type reader struct {
	*render.Renderer
	tb     testing.TB
	size   image.Point
	texels graph.Texels
}

func newReader(tb testing.TB, r *render.Renderer, e *Shader, texture string, size image.Point) *reader {
	tb.Helper()
	rd := &reader{Renderer: r, tb: tb, size: size}
	must(tb, r.SetEffects(e.Effect(), effects.Effect{Name: "Reader", Paint: func(f *effects.Frame) {
		found, _ := f.Find(texture)
		f.Download("read-"+texture, found, func(t graph.Texels) { rd.texels, rd.texels.Data = t, slices.Clone(t.Data) })
	}}))
	return rd
}

// next draws a frame, and returns the texture.
func (r *reader) next() *graph.Texels {
	r.tb.Helper()
	_, err := r.Render(render.Request{Size: r.size, Picture: true})
	must(r.tb, err)
	return &r.texels
}

// expectTexels checks the size of a texture, and one channel of each of its texels.
func expectTexels(tb testing.TB, got *graph.Texels, size image.Point, channel int, tolerance float64, want func(x, y int) float64) {
	tb.Helper()
	if got.Region.Size() != size {
		tb.Fatalf("the texture is %v, want %v", got.Region.Size(), size)
	}
	for i := range size.X * size.Y {
		x, y := i%size.X, i/size.X
		if have := got.At(x, y, channel); !(math.Abs(have-want(x, y)) <= tolerance) {
			tb.Fatalf("channel %d of texel %d,%d is %g, want %g", channel, x, y, have, want(x, y))
		}
	}
}
