package render_test

import (
	"testing"

	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// newRenderer opens a validated device for the test. Use SetScene for further scenes.
func newRenderer(tb testing.TB, s *scene.Scene) *render.Renderer {
	tb.Helper()
	r, err := render.New(gputest.Open(tb), s)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(r.Release)
	return r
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
