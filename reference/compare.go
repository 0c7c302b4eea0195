package reference

import (
	"errors"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

// A Score says how far a map is from the reference: in degrees for normals, and
// otherwise in the map's own units.
type Score struct {
	// RMS and Max are taken over the covered pixels, and are 0 if there are none.
	RMS, Max float64
	// Covered counts the pixels in which the reference sees a surface.
	Covered int
	// Error holds the size of each covered pixel's error, and 0 elsewhere.
	Error scene.Map
}

// Compare scores got against want over the pixels that depth covers, where depth
// comes from [Tracer.Depth]. Maps of three channels are compared as directions,
// and a missing direction is 90° wrong.
func Compare(got, want, depth scene.Map) (Score, error) {
	if want.Channels == 3 {
		return CompareAs(scene.DirectionMap, got, want, depth)
	}
	return CompareAs(scene.DistanceMap, got, want, depth)
}

// CompareAs is [Compare] for any kind of map. Colours are compared by their distance in RGB.
func CompareAs(kind scene.MapKind, got, want, depth scene.Map) (Score, error) {
	sameSize := func(m scene.Map) bool {
		return m.Width == depth.Width && m.Height == depth.Height && len(m.Values) == m.Width*m.Height*m.Channels
	}
	if !sameSize(got) || !sameSize(want) || !sameSize(depth) ||
		got.Channels != want.Channels || want.Channels != kind.Channels() || depth.Channels != 1 {
		return Score{}, errors.New("the maps to compare differ in size or kind: make all three from one view")
	}
	score := Score{Error: scene.Map{Width: depth.Width, Height: depth.Height, Channels: 1, Values: make([]float32, len(depth.Values))}}
	var sumOfSquares float64
	for i, z := range depth.Values {
		if z == 0 {
			continue
		}
		var difference float64
		switch kind {
		case scene.DirectionMap:
			difference = degreesBetween(vectorAt(got, i), vectorAt(want, i))
		case scene.ColorMap:
			difference = vectorAt(got, i).Sub(vectorAt(want, i)).Len()
		default:
			difference = math.Abs(float64(got.Values[i]) - float64(want.Values[i]))
		}
		score.Error.Values[i] = float32(difference)
		score.Max = max(score.Max, difference)
		score.Covered++
		sumOfSquares += difference * difference
	}
	score.RMS = math.Sqrt(sumOfSquares / float64(max(score.Covered, 1)))
	return score, nil
}

func vectorAt(m scene.Map, pixel int) mgl64.Vec3 {
	return vectors.Widen(mgl32.Vec3(m.Values[3*pixel:]))
}

// degreesBetween stays exact for small angles, where the arc cosine does not.
func degreesBetween(a, b mgl64.Vec3) float64 {
	if a.LenSqr() == 0 || b.LenSqr() == 0 {
		return 90
	}
	return mgl64.RadToDeg(math.Atan2(a.Cross(b).Len(), a.Dot(b)))
}
