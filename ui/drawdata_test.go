package ui

import (
	"image"
	"slices"
	"testing"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/render"
)

func TestDrawingSolidTrianglesFirstChangesNoPixel(t *testing.T) {
	b := newBench(t)
	b.state.Size, b.state.Note = image.Pt(700, 500), "A note, which lies over the picture."
	b.MoveMouse(200, 108) // the first control, whose list then opens over the others
	b.drag(200, 200, 108)
	picture := func(list *passes.DrawList) []byte {
		result, err := b.state.Renderer.Render(render.Request{Size: b.state.Size, Picture: true, Overlay: list})
		if err != nil {
			t.Fatal(err)
		}
		return result.Picture.Pix
	}
	asImGuiHasIt := passes.DrawList{Atlas: b.list.Atlas}
	copyDrawData(&asImGuiHasIt, imgui.RenderedDrawData(), nil)
	isSolid := func(batch passes.Batch) bool { return batch.Solid }
	if !slices.ContainsFunc(b.list.Batches, isSolid) || slices.ContainsFunc(asImGuiHasIt.Batches, isSolid) {
		t.Fatal("only the overlay's own list should have solid batches")
	}
	if !slices.Equal(picture(&b.list), picture(&asImGuiHasIt)) {
		t.Error("the pictures differ")
	}
}
