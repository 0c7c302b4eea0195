package render_test

import (
	"math"
	"slices"
	"testing"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func newTracer(t *testing.T, s *scene.Scene, time float64) *reference.Tracer {
	t.Helper()
	tracer, err := reference.New(t.Context(), s, time)
	if err != nil {
		t.Fatal(err)
	}
	return tracer
}

// discBeyond is the share of a unit disc that lies beyond a line at the given distance from its centre.
func discBeyond(distance float64) float64 {
	d := min(max(distance, -1), 1)
	return (math.Acos(d) - d*math.Sqrt(1-d*d)) / math.Pi
}

// expectWithin fails the test unless each channel of each texel is from low to high, and so is not NaN.
func expectWithin(t *testing.T, name string, texels graph.Texels, low, high float64) {
	width := texels.Region.Dx()
	for i := range width * texels.Region.Dy() {
		for channel := range texels.Format.Channels() {
			if v := texels.Format.Value(texels.Data, i, channel); !(v >= low && v <= high) {
				t.Errorf("%s: texel %d,%d holds %g, want %g to %g", name, i%width, i/width, v, low, high)
				return
			}
		}
	}
}

// newWatchedRenderer holds the named texture to low…1 in every frame. Exporting a
// map clamps it and replaces NaN, so the map alone cannot show such a fault.
func newWatchedRenderer(t *testing.T, s *scene.Scene, name string, low float64) *render.Renderer {
	t.Helper()
	r := newRenderer(t, s)
	mustExtend(t, r, render.Extension{Declare: func(f *render.Frame) graph.Texture {
		f.Download("watch", textureNamed(t, f, name), func(texels graph.Texels) { expectWithin(t, name, texels, low, 1) })
		return graph.Texture{}
	}})
	return r
}

func textureNamed(t *testing.T, f *render.Frame, name string) graph.Texture {
	textures := f.Textures()
	i := slices.IndexFunc(textures, func(texture graph.Texture) bool { return texture.Name() == name })
	if i < 0 {
		t.Fatalf("the frame has no texture called %s", name)
	}
	return textures[i]
}
