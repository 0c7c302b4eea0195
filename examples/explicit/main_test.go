package main

import (
	"image"
	"testing"

	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

func TestItDrawsWhatTheGraphDrawsWithGlassOverIt(t *testing.T) {
	dev, size := gputest.Open(t), image.Pt(160, 90)
	got := draw(dev, size, 0, 5, 10)

	r := must(render.New(dev, must(scene.Builtin("cube"))))
	defer r.Release()
	r.Settings.Time, r.Settings.Picture.Layout, r.Settings.Picture.Mapping = 10, "split", "raw"
	frame := must(r.Render(render.Request{Size: size, Picture: true, Depth: true}))
	want := frame.Picture

	// The glass tints the background, and the part of the cube that is farther away than it.
	inFront, behind, area := 0, 0, glassArea(size)
	for i, z := range frame.Depth.Values {
		if !image.Pt(i%size.X, i/size.X).In(area) {
			continue
		}
		if z > 0 && float64(z) < glassDistance(frame.Shot.Camera) {
			inFront++
			continue
		}
		if z > 0 {
			behind++
		}
		for channel, glass := range []int{0, 102, 255} {
			want.Pix[4*i+channel] = uint8((int(want.Pix[4*i+channel]) + glass + 1) / 2)
		}
	}
	if inFront < 50 || behind < 50 {
		t.Errorf("the cube has %d pixels in front of the glass and %d behind it, want plenty of both", inFront, behind)
	}

	for i, b := range want.Pix {
		if a := got.Pix[i]; max(a, b)-min(a, b) > 1 {
			x, y := i/4%size.X, i/4/size.X
			t.Fatalf("pixel %d,%d is %v, want %v", x, y, got.At(x, y), want.At(x, y))
		}
	}
}
