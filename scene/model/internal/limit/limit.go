// Package limit states how large a model may be. Each limit is well above real
// use, and is checked before the work that it bounds. docs/models.md lists them.
package limit

import "fmt"

const (
	// Primitives bounds triangles and points together, after instancing.
	Primitives = 250_000_000
	// Vertices bounds the vertices that are stored, and keeps indices within 32 bits.
	Vertices = 3 * Primitives
	// Instances bounds placed meshes, and the nodes visited to place them.
	Instances = 10_000_000
	// NodeDepth bounds the levels of a node hierarchy.
	NodeDepth = 10_000
	// PolygonCorners bounds one face, whose triangulation is quadratic at worst.
	PolygonCorners = 100_000
	// LineBytes bounds one line of a text file.
	LineBytes = 64 << 20
	// WholeFileBytes bounds a file that is held in memory whole: glTF, a buffer or an image.
	WholeFileBytes = 8 << 30
	// TextureSide bounds an image's width and height.
	TextureSide = 16_384
	// Texels bounds the pixels of all of a model's images together.
	Texels = 1 << 31
)

// An Error reports a model that is past a limit.
type Error struct {
	What string // a plural noun
	Most int64
}

func (e *Error) Error() string {
	return fmt.Sprintf("too many %s: the limit is %d", e.What, e.Most)
}

// Check returns an [*Error] if count is above most.
func Check[N int | int64 | float64](count N, most int64, what string) error {
	if float64(count) > float64(most) {
		return &Error{what, most}
	}
	return nil
}
