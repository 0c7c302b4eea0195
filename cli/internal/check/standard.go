package check

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// rays is how many each pixel gets for AO and soft shadows. Their noise is then about 0.02.
const rays = 32

// A standard traces the right answer for the frame that was last drawn, and returns a judge who knows it.
type standard func(ctx context.Context, r *render.Renderer) (judge, error)

// A judge says whether a reader's results are right.
type judge func(results []scene.Map) Outcome

// A tolerance says how far each pixel of a map may be from the truth.
type tolerance struct {
	// reach is in pixels. A value may be off by as much as the truth changes within this
	// distance: by a little on a slope, and by the whole step beside an edge.
	reach float64
	// rounding is how much more it may be off, where the truth's first channel is want.
	rounding func(frame *render.Result, want float64) float64
	// strays is the share of the pixels that may be wrong all the same.
	strays float64
}

// eachPixel holds each pixel of a map to a tolerance.
func eachPixel(name string, within tolerance) standard {
	return func(ctx context.Context, r *render.Renderer) (judge, error) {
		d := within.reach
		truths, err := trace(ctx, r, name, mgl64.Vec2{}, mgl64.Vec2{-d, -d}, mgl64.Vec2{d, -d}, mgl64.Vec2{-d, d}, mgl64.Vec2{d, d})
		if err != nil {
			return nil, err
		}
		want, frame, allowed := truths[0].Want, r.Result(), filled(0).Values
		for _, nearby := range truths[1:] {
			for i, change := range compare(nearby.Want, want).Error.Values {
				if (nearby.Depth.Values[i] == 0) != (truths[0].Depth.Values[i] == 0) {
					change = math.MaxFloat32 // a surface ends within reach, and no ray has met its very edge
				}
				allowed[i] = max(allowed[i], change)
			}
		}
		for i := range allowed {
			allowed[i] += float32(within.rounding(frame, float64(want.Values[i*want.Channels])))
		}
		return func(results []scene.Map) Outcome {
			wrong, limit := 0, int(within.strays*float64(len(results)*len(allowed)))
			for sample, got := range results {
				if slices.ContainsFunc(results[:sample], func(other scene.Map) bool { return slices.Equal(other.Values, got.Values) }) {
					return Outcome{Detail: fmt.Sprintf("sample %d is a copy of another", sample)}
				}
				for i, off := range compare(got, want).Error.Values {
					if !(off <= allowed[i]) { // NaN is wrong too
						wrong++
					}
				}
			}
			return Outcome{Passed: wrong <= limit, Detail: fmt.Sprintf("%d wrong, at most %d", wrong, limit)}
		}, nil
	}
}

// onAverage limits the RMS error of a map that only estimates the truth.
func onAverage(name string, limit float64) standard {
	return func(ctx context.Context, r *render.Renderer) (judge, error) {
		truths, err := trace(ctx, r, name, mgl64.Vec2{})
		if err != nil {
			return nil, err
		}
		return rmsWithin(truths[0].Want, limit), nil
	}
}

// smootherEdges holds a map of coverage to the share of a grid of rays in each pixel that hit.
//
// Vulkan lets a device put its samples anywhere in the pixel, so the limit cannot depend on
// their places. N samples in a square grid have 1/√N of the error of one at the centre, and the
// usual patterns have less. The margin is for two samples, which do nothing for an edge through both.
func smootherEdges(ctx context.Context, r *render.Renderer) (judge, error) {
	const side, margin = 5, 1.25
	var offsets []mgl64.Vec2
	for i := range side * side {
		offsets = append(offsets, mgl64.Vec2{float64(i%side - side/2), float64(i/side - side/2)}.Mul(1.0/side))
	}
	truths, err := trace(ctx, r, effects.Depth, offsets...)
	if err != nil {
		return nil, err
	}
	want, center := coverage(truths...), coverage(truths[len(truths)/2])
	return rmsWithin(want, margin*compare(center, want).RMS/math.Sqrt(float64(r.Settings.Depth.Samples))), nil
}

// coverage returns the share of the references that see a surface at each pixel.
func coverage(truths ...*render.Reference) scene.Map {
	share := filled(0)
	for _, truth := range truths {
		for i, z := range truth.Depth.Values {
			if z > 0 {
				share.Values[i] += 1 / float32(len(truths))
			}
		}
	}
	return share
}

func rmsWithin(want scene.Map, limit float64) judge {
	return func(results []scene.Map) Outcome {
		rms := compare(results[0], want).RMS
		return Outcome{Passed: rms <= limit, Detail: fmt.Sprintf("RMS error %.3f, at most %.3f", rms, limit)}
	}
}

// trace returns a map's right answer at each of some offsets from the pixels' centres.
func trace(ctx context.Context, r *render.Renderer, name string, offsets ...mgl64.Vec2) ([]*render.Reference, error) {
	key, err := r.ReferenceKey(name, rays)
	var tracer render.ReferenceTracer
	truths := make([]*render.Reference, len(offsets))
	for i := 0; i < len(offsets) && err == nil; i++ {
		key.View.Shift = mgl64.Vec2{-offsets[i][0] / float64(size.X), -offsets[i][1] / float64(size.Y)}
		truths[i], err = tracer.Trace(ctx, key)
	}
	return truths, err
}

// compare scores every pixel, so that what is drawn over the background counts too.
func compare(got, want scene.Map) reference.Score {
	score, err := reference.Compare(got, want, filled(1))
	if err != nil {
		panic(err) // a row of the table reads one kind of map and traces another
	}
	return score
}

func filled(value float32) scene.Map {
	return scene.Map{Width: size.X, Height: size.Y, Channels: 1, Values: slices.Repeat([]float32{value}, size.X*size.Y)}
}
