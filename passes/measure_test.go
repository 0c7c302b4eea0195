package passes

import (
	"image"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
	"github.com/depthlookup/depthlookup/internal/gputest"
)

// beginWithValues starts a graph, with a source that holds the given texels.
func (r *testRig) beginWithValues(size image.Point, values []float32) Source {
	r.g = graph.New(size)
	return Source{Texture: r.g.Upload("values", gpu.R32F, size, gpu.SliceBytes(values)), Shot: r.shot, Scale: &Scale{Quantity: QuantityValue}}
}

func TestMeasureFindsALoneTexelInAnyWorkGroupsShare(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), builtinScene(t, "cube"))
	// One group reads the first size. The last takes more groups than a group has threads.
	for _, size := range []image.Point{{160, 160}, {161, 160}, {1201, 901}} {
		texels := size.X * size.Y
		for _, at := range [][2]int{{0, texels - 1}, {texels - 1, 0}, {texels / 2, texels / 3}} {
			values := slices.Repeat([]float32{5}, texels)
			values[at[0]], values[at[1]], values[7], values[8] = -2, 9, float32(math.NaN()), float32(math.Inf(1))
			source := r.beginWithValues(size, values)
			var got Measurement
			r.g.DownloadBuffer("read", Measure(r.g, source, &Survey{Histogram: true}), got.Read)
			r.run()
			if want := vec2(-2, 9); got.Visible != want || got.Shown != want {
				t.Errorf("%v, with the extremes at %v: found %v and shows %v", size, at, got.Visible, got.Shown)
			}
			// A 5 lies 7/11 of the way along. The histogram's grid is coarse, and may meet each other texel twice.
			if cells := grid(size, coarseGrid); got.Bins[7*len(got.Bins)/11]+8 < uint32(cells[0]*cells[1]) {
				t.Errorf("%v: the bins are %v", size, got.Bins)
			}
		}
	}
}

func TestEqualizeFindsTheQuantilesOfSortingInEveryFrame(t *testing.T) {
	r := newTestRig(t, gputest.Open(t), builtinScene(t, "cube"))
	size, random := image.Pt(251, 199), rand.New(rand.NewPCG(1, 2))
	values := make([]float32, size.X*size.Y)
	for i := range values { // the rows differ, so that a group that is left out shows
		values[i] = float32(1 + math.Pow(random.Float64(), 2)*float64(1+i/size.X))
	}
	source := r.beginWithValues(size, values)
	var got Quantiles
	r.g.DownloadBuffer("read", Equalize(r.g, source, graph.Buffer{}, false), got.Read)
	r.load()
	sorted := slices.Sorted(slices.Values(values))
	for _, count := range []int{len(sorted), len(sorted) / 2} { // values above the scale do not count
		source.Scale.Low, source.Scale.High = 1, float64(sorted[count-1])
		r.frame()
		for i, quantile := range got {
			rank, _ := slices.BinarySearch(sorted, quantile)
			if share, want := float64(rank)/float64(count), float64(i)/float64(len(got)-1); math.Abs(share-want) > 0.003 {
				t.Errorf("of %d values, %.4f lie below quantile %d, want %.4f", count, share, i, want)
			}
		}
	}
}
