package ui

import (
	"image"
	"math"
	"slices"
	"unsafe"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/inkyblackness/imgui-go/v4"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/passes"
)

// leastSolidArea is in pixels. A smaller triangle is left where it is, since it costs little however it is drawn.
const leastSolidArea = 200

// copyDrawData joins ImGui's lists into one, reusing its memory.
func copyDrawData(list *passes.DrawList, data imgui.DrawData, sorter *triangleSorter) {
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
			if n := sorter.solidFirst(list.Indices[batch.Indices.First:][:batch.Indices.Count], list.Vertices[batch.BaseVertex:]); n > 0 {
				solid := batch
				solid.Indices.Count, solid.Solid = n, true
				batch.Indices = gpu.Range{First: batch.Indices.First + n, Count: batch.Indices.Count - n}
				list.Batches = append(list.Batches, solid)
			}
			list.Batches = append(list.Batches, batch)
		}
	}
}

// A triangleSorter finds the backgrounds of panels and controls. They are most of the overlay's
// pixels, and a CPU driver fills them five times as fast without the font and without blending.
type triangleSorter struct {
	blended []uint16
	covered []image.Rectangle // by the blended triangles so far
}

// solidFirst moves triangles of one opaque colour to the front, and returns how many indices they
// take. One that lies over an earlier blended triangle stays behind it, so the picture is the same.
// A nil sorter moves none.
func (s *triangleSorter) solidFirst(indices []uint16, vertices []passes.OverlayVertex) (count int) {
	if s == nil {
		return 0
	}
	s.blended, s.covered = s.blended[:0], s.covered[:0]
	for i := 0; i+3 <= len(indices); i += 3 {
		triangle := indices[i : i+3]
		a, b, c := &vertices[triangle[0]], &vertices[triangle[1]], &vertices[triangle[2]]
		// ImGui gives all the corners of a plain fill one white texel.
		plain := a.Color.A == 255 && a.Color == b.Color && a.Color == c.Color && a.UV == b.UV && a.UV == c.UV
		box := pixelsUnder(a.Position, b.Position, c.Position)
		if plain && (len(s.covered) == 0 || box.Dx()*box.Dy() >= leastSolidArea && !slices.ContainsFunc(s.covered, box.Overlaps)) {
			count += copy(indices[count:], triangle)
			continue
		}
		s.blended = append(s.blended, triangle...)
		if last := len(s.covered) - 1; last >= 0 && s.covered[last].Inset(-1).Overlaps(box) {
			s.covered[last] = s.covered[last].Union(box) // a word or an outline needs only one box
		} else {
			s.covered = append(s.covered, box)
		}
	}
	copy(indices[count:], s.blended)
	return count
}

// pixelsUnder returns the pixels whose centres lie in the box around a triangle.
func pixelsUnder(a, b, c mgl32.Vec2) image.Rectangle {
	from := func(edge float32) int { return int(math.Ceil(float64(edge) - 0.51)) }
	to := func(edge float32) int { return int(math.Floor(float64(edge) + 0.51)) }
	return image.Rect(from(min(a[0], b[0], c[0])), from(min(a[1], b[1], c[1])), to(max(a[0], b[0], c[0])), to(max(a[1], b[1], c[1])))
}

func appendMemory[T any](list []T, memory func() (unsafe.Pointer, int)) []T {
	start, bytes := memory()
	return append(list, unsafe.Slice((*T)(start), bytes/int(unsafe.Sizeof(list[0])))...)
}
