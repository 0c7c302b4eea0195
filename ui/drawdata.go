package ui

import (
	"image"
	"math"
	"unsafe"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
)

// leastSolidArea is the area, in pixels, from which filling a rectangle without the
// font and without blending saves more than the change of pipeline costs.
const leastSolidArea = 160 * 160

// copyDrawData joins ImGui's lists into one, reusing its memory.
func copyDrawData(list *passes.DrawList, data imgui.DrawData) {
	list.Vertices, list.Indices, list.Batches = list.Vertices[:0], list.Indices[:0], list.Batches[:0]
	for _, from := range data.CommandLists() {
		firstVertex, firstIndex := len(list.Vertices), len(list.Indices)
		list.Vertices = appendMemory(list.Vertices, from.VertexBuffer)
		list.Indices = appendMemory(list.Indices, from.IndexBuffer)
		for _, command := range from.Commands() {
			clip := command.ClipRect()
			batch := passes.Batch{
				Clip:       image.Rect(int(clip.X), int(clip.Y), int(math.Ceil(float64(clip.Z))), int(math.Ceil(float64(clip.W)))),
				Indices:    gpu.Range{First: firstIndex + command.IndexOffset(), Count: command.ElementCount()},
				BaseVertex: firstVertex + command.VertexOffset(),
			}
			if startsWithPanel(list, batch) {
				panel := batch
				panel.Indices.Count, panel.Solid = rectangleIndices, true
				batch.Indices = gpu.Range{First: batch.Indices.First + rectangleIndices, Count: batch.Indices.Count - rectangleIndices}
				list.Batches = append(list.Batches, panel)
			}
			list.Batches = append(list.Batches, batch)
		}
	}
}

const rectangleIndices = 6

// startsWithPanel reports whether a batch begins with a large rectangle of one opaque
// colour, as a window's does. ImGui gives all the corners of a plain fill one white texel.
func startsWithPanel(list *passes.DrawList, batch passes.Batch) bool {
	if batch.Indices.Count < rectangleIndices {
		return false
	}
	indices, vertices := list.Indices[batch.Indices.First:][:rectangleIndices], list.Vertices[batch.BaseVertex:]
	first := vertices[indices[0]]
	for _, i := range indices {
		if v := vertices[i]; v.Color != first.Color || v.UV != first.UV {
			return false
		}
	}
	diagonal := vertices[indices[2]].Position.Sub(first.Position)
	return first.Color.A == 255 && diagonal[0]*diagonal[1] >= leastSolidArea
}

func appendMemory[T any](list []T, memory func() (unsafe.Pointer, int)) []T {
	start, bytes := memory()
	return append(list, unsafe.Slice((*T)(start), bytes/int(unsafe.Sizeof(list[0])))...)
}
