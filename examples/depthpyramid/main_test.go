package main

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"

	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
	"github.com/depthlookup/depthlookup/shaders"
)

func TestEachTexelBoundsTheDepthBeneathIt(t *testing.T) {
	reduce := must(shaders.Compile("reduce.comp", reduceSource))
	r := must(render.New(gputest.Open(t), must(scene.Builtin("quads"))))
	defer r.Release()
	var levels []graph.Texels
	check(r.SetExtensions(render.Extension{Declare: func(f *render.Frame) graph.Texture {
		texture := pyramid(f.Graph, reduce, f.Depth)
		for mip := range texture.Mips() {
			f.Download(fmt.Sprint("read-", mip), texture.Mip(mip), func(level graph.Texels) {
				level.Data = slices.Clone(level.Data)
				levels = append(levels, level)
			})
		}
		return graph.Texture{}
	}}))

	// Where sides halve evenly, and at the top, the bounds are tight too.
	for size, even := range map[image.Point]bool{{64, 32}: true, {75, 43}: false} {
		levels = nil
		result := must(r.Render(render.Request{Size: size, Depth: true}))
		if len(levels) != 6 {
			t.Fatalf("%v has %d levels", size, len(levels))
		}
		for mip, level := range levels {
			n := level.Region.Size()
			for i := range n.X * n.Y {
				x, y := i%n.X, i/n.X
				least, greatest := depthRange(result, image.Rect(x*size.X/n.X, y*size.Y/n.Y, (x+1)*size.X/n.X, (y+1)*size.Y/n.Y))
				below, above := least-level.At(x, y, 0), level.At(x, y, 1)-greatest
				const rounding = 1e-5
				if min(below, above) < -rounding || (even || mip == len(levels)-1) && max(below, above) > rounding {
					t.Fatalf("%v: texel %d,%d of level %d is %g below and %g above %g to %g", size, x, y, mip, below, above, least, greatest)
				}
			}
		}
	}
}

func depthRange(result render.Result, region image.Rectangle) (least, greatest float64) {
	least = math.Inf(1)
	for y := region.Min.Y; y < region.Max.Y; y++ {
		for x := region.Min.X; x < region.Max.X; x++ {
			z := float64(result.Depth.At(x, y, 0))
			if z == 0 {
				z = result.Shot.Far
			}
			least, greatest = min(least, z), max(greatest, z)
		}
	}
	return least, greatest
}
