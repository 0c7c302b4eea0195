package render

import (
	"image"
	"math"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/scene"
)

// A Reference is the right answer for one map, as package reference traces it.
// It must not change once it is in a [Request].
type Reference struct {
	// Map is "depth", "normals", "shadow" or "ao".
	Map string
	// Want is that map. Depth says which pixels are covered, and so count.
	Want, Depth scene.Map
}

// A Score is a map's error over the covered pixels: in degrees for normals.
type Score struct {
	Map      string
	RMS, Max float64
	// Pixels is zero until a score has been read back.
	Pixels int
}

// ErrorScale returns the scale on which the error of a map is drawn, in a scene of the given radius.
func ErrorScale(name string, sceneRadius float64) passes.Scale {
	scale := passes.Scale{Quantity: passes.QuantityValue, Colormap: "turbo", High: 0.5}
	switch name {
	case "depth":
		scale.High = 1e-4 * sceneRadius
	case "normals":
		scale.High = 20
	}
	return scale
}

func (b *builder) declareError(ref *Reference) (graph.Texture, *passes.Scale) {
	got, size := b.mapNamed(ref.Map), image.Pt(ref.Want.Width, ref.Want.Height)
	whole := len(ref.Depth.Values) == size.X*size.Y && len(ref.Want.Values) == size.X*size.Y*max(ref.Want.Channels, 1)
	if got == (graph.Texture{}) || size != b.Size() || !whole {
		b.Fail(refuse("the reference is a %dx%d %q map: give depth, normals, shadow or ao at the frame's size", size.X, size.Y, ref.Map))
		return graph.Texture{}, nil
	}
	texels, covered := make([][4]float32, len(ref.Depth.Values)), 0
	for i, z := range ref.Depth.Values {
		if copy(texels[i][:], ref.Want.Values[i*ref.Want.Channels:][:ref.Want.Channels]); z > 0 {
			texels[i][3] = 1
			covered++
		}
	}
	want := b.upload("reference", gpu.RGBA32F, size, gpu.SliceBytes(texels))
	errors, result := passes.Difference(b.Graph, b.Depth, got, want, ref.Map == "normals"), &b.result
	b.Download("read-error", errors, func(t graph.Texels) {
		var squares, worst float64
		for i := range size.X * size.Y {
			e := t.Format.Value(t.Data, i, 0)
			squares, worst = squares+e*e, max(worst, e)
		}
		result.Score = Score{Map: ref.Map, RMS: math.Sqrt(squares / float64(max(covered, 1))), Max: worst, Pixels: covered}
	})
	return errors, new(ErrorScale(ref.Map, b.r.bounds.Radius()))
}
