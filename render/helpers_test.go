package render_test

import (
	"image"
	"testing"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// newRenderer opens a validated device for the test. Use SetScene for further scenes.
func newRenderer(tb testing.TB, s *scene.Scene) *render.Renderer {
	tb.Helper()
	return mustNew(tb, gputest.Open(tb), s)
}

func builtin(tb testing.TB, name string) *scene.Scene {
	tb.Helper()
	s, err := scene.Builtin(name)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

func mustRender(tb testing.TB, r *render.Renderer, request render.Request) render.Result {
	tb.Helper()
	result, err := r.Render(request)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

func mustSetScene(tb testing.TB, r *render.Renderer, s *scene.Scene) {
	tb.Helper()
	if err := r.SetScene(s); err != nil {
		tb.Fatal(err)
	}
}

func mustSetEffects(tb testing.TB, r *render.Renderer, list ...effects.Effect) {
	tb.Helper()
	if err := r.SetEffects(list...); err != nil {
		tb.Fatal(err)
	}
}

func mustPicture(tb testing.TB, r *render.Renderer, size image.Point) *image.RGBA {
	tb.Helper()
	return mustRender(tb, r, render.Request{Size: size, Picture: true}).Picture
}

func mustNew(tb testing.TB, dev *gpu.Device, s *scene.Scene) *render.Renderer {
	tb.Helper()
	r, err := render.New(dev, s)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(r.Release)
	return r
}

func usableDepthFormats(dev *gpu.Device) (formats []gpu.Format) {
	for _, format := range gpu.DepthFormats() {
		if dev.Adapter().Supports(format, gpu.Attachment|gpu.Sampled) {
			formats = append(formats, format)
		}
	}
	return formats
}

func mustCompare(tb testing.TB, got, want, depth scene.Map) reference.Score {
	tb.Helper()
	score, err := reference.Compare(got, want, depth)
	if err != nil {
		tb.Fatal(err)
	}
	return score
}
