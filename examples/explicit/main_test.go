package main

import (
	"image"
	"testing"

	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestItDrawsWhatTheGraphDraws(t *testing.T) {
	dev, size := gputest.Open(t), image.Pt(160, 90)
	got := draw(dev, size, 0, 5, 10)

	r := must(render.New(dev, must(scene.Builtin("cube"))))
	defer r.Release()
	r.Settings.Time, r.Settings.Picture.Layout, r.Settings.Picture.Mapping = 10, "split", "raw"
	want := must(r.Render(render.Request{Size: size, Picture: true})).Picture

	for i, b := range want.Pix {
		if a := got.Pix[i]; max(a, b)-min(a, b) > 1 {
			x, y := i/4%size.X, i/4/size.X
			t.Fatalf("pixel %d,%d is %v, and %v from the graph", x, y, got.At(x, y), want.At(x, y))
		}
	}
}
