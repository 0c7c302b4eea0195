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
	// Map is the name of one of the effects' maps.
	Map string
	// Want is that map. Depth says which pixels are covered, and so count.
	Want, Depth scene.Map
}

// A Score is a map's error over the covered pixels: in degrees for directions.
type Score struct {
	Map      string
	RMS, Max float64
	// Pixels is zero until a score has been read back.
	Pixels int
}

// ErrorScale is [ErrorScaleOf] for a built-in map's name.
func ErrorScale(name string, sceneRadius float64) passes.Scale {
	for _, m := range Maps() {
		if m.Name == name {
			return ErrorScaleOf(m.Kind, sceneRadius)
		}
	}
	return ErrorScaleOf(scene.FractionMap, sceneRadius)
}

// ErrorScaleOf returns the scale on which the error of a kind of map is drawn, in a scene of the given radius.
func ErrorScaleOf(kind scene.MapKind, sceneRadius float64) passes.Scale {
	highest := [...]float64{scene.DepthMap: 1e-4 * sceneRadius, scene.DistanceMap: 1e-2 * sceneRadius, scene.DirectionMap: 20, scene.FractionMap: 0.5, scene.ColorMap: 0.5}
	return passes.Scale{Quantity: passes.QuantityValue, Colormap: "turbo", High: highest[kind]}
}

func (b *builder) declareError(ref *Reference) (graph.Texture, *passes.Scale) {
	m, known := b.r.Map(ref.Map)
	size := image.Pt(ref.Want.Width, ref.Want.Height)
	whole := len(ref.Depth.Values) == size.X*size.Y && len(ref.Want.Values) == size.X*size.Y*max(ref.Want.Channels, 1)
	if !known || size != b.Size() || !whole {
		b.Fail(refuse("the reference is a %dx%d %q map: give one of the effects' maps at the frame's size", size.X, size.Y, ref.Map))
		return graph.Texture{}, nil
	}
	texels, covered := make([][4]float32, len(ref.Depth.Values)), 0
	for i, z := range ref.Depth.Values {
		copy(texels[i][:], ref.Want.Values[i*ref.Want.Channels:][:ref.Want.Channels])
		if z > 0 {
			texels[i][3] = 1
			covered++
		}
	}
	want := b.upload("reference", gpu.RGBA32F, size, gpu.SliceBytes(texels))
	errors, result := passes.MapError(b.Graph, b.Depth, b.Map(m.Name), want, m.Kind), &b.result
	b.Download("read-error", errors, func(t graph.Texels) {
		var squares, worst float64
		for i := range size.X * size.Y {
			e := t.Format.Value(t.Data, i, 0)
			squares, worst = squares+e*e, max(worst, e)
		}
		result.Score = Score{Map: ref.Map, RMS: math.Sqrt(squares / float64(max(covered, 1))), Max: worst, Pixels: covered}
	})
	return errors, new(ErrorScaleOf(m.Kind, b.r.shot.Subject().Radius()))
}
