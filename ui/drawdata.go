package ui

import (
	"image"
	"math"
	"unsafe"

	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
)

// copyDrawData joins ImGui's lists into one, reusing its memory.
func copyDrawData(list *passes.DrawList, data imgui.DrawData) {
	list.Vertices, list.Indices, list.Batches = list.Vertices[:0], list.Indices[:0], list.Batches[:0]
	for _, from := range data.CommandLists() {
		for _, command := range from.Commands() {
			clip := command.ClipRect()
			list.Batches = append(list.Batches, passes.Batch{
				Clip:       image.Rect(int(clip.X), int(clip.Y), int(math.Ceil(float64(clip.Z))), int(math.Ceil(float64(clip.W)))),
				Indices:    gpu.Range{First: len(list.Indices) + command.IndexOffset(), Count: command.ElementCount()},
				BaseVertex: len(list.Vertices) + command.VertexOffset(),
			})
		}
		list.Vertices = appendMemory(list.Vertices, from.VertexBuffer)
		list.Indices = appendMemory(list.Indices, from.IndexBuffer)
	}
}

func appendMemory[T any](list []T, memory func() (unsafe.Pointer, int)) []T {
	start, bytes := memory()
	return append(list, unsafe.Slice((*T)(start), bytes/int(unsafe.Sizeof(list[0])))...)
}
