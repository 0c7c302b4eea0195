package passes

import (
	"image"
	"math"
	"unsafe"

	"github.com/go-gl/mathgl/mgl32"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// The longest side of the grid of texels that [Measure] reads.
const (
	coarseGrid = 160
	fineGrid   = 2048
)

const (
	measureThreads = 128 // in a work group, as in measure.glsl
	// readsPerThread is how much of a grid a thread reads, where several work groups share it.
	// A GPU hides a read's delay only behind other threads, so it needs many, with little for each.
	readsPerThread = 64
)

// groupsOver returns how many work groups of so many threads should share a grid.
func groupsOver(grid [2]int32, threads int) int {
	each := threads * readsPerThread
	return (int(grid[0]*grid[1]) + each - 1) / each
}

// A Measurement is what [Measure] finds, as it lies in its buffer.
type Measurement struct {
	// Visible is the least and greatest value, leaving out the background, or zero
	// if there is nothing else. Shown follows it smoothly.
	Shown, Visible mgl32.Vec2
	// Bins counts texels in equal parts of Visible, after the scale's warp.
	// Under [WarpEqualize] the parts are equal in value, as they are with no warp.
	Bins [128]uint32
}

// A Survey says how [Measure] works.
type Survey struct {
	// Coarse takes the range from a coarse grid, cheap enough for every frame.
	Coarse bool
	// Histogram fills the bins.
	Histogram bool
	// Smoothing is the share of the last frame's Shown that is kept. It may change each frame.
	Smoothing float64
}

type measureBlock struct {
	RangeCells, BinCells     [4]int32
	Size, RangeGrid, BinGrid [2]int32
	Fallback, Limits         mgl32.Vec2
	Smoothing                float32
}

// Measure finds the range and histogram of a source. The buffer begins with a [Measurement].
func Measure(g *graph.Graph, source Source, survey *Survey) graph.Buffer {
	size := source.Texture.Size()
	block := measureBlock{Size: wholeGrid(size), RangeGrid: grid(size, fineGrid), BinGrid: grid(size, coarseGrid)}
	if survey.Coarse {
		block.RangeGrid = block.BinGrid
	}
	place := func() measureBlock {
		block.Fallback, block.Limits = source.expectedRange(), source.limits()
		area := image.Rectangle{Max: size}
		if outline := source.silhouette(); source.Scale.Quantity <= QuantityStep {
			area = outline.between(0, size.Y)
		}
		block.RangeCells, block.BinCells = cellsOver(area, block.RangeGrid, size), cellsOver(area, block.BinGrid, size)
		return block
	}

	// One work group reads a coarse grid in less time than a second pass would take.
	partCount := 0
	if block.RangeGrid[0]*block.RangeGrid[1] > coarseGrid*coarseGrid {
		partCount = groupsOver(block.RangeGrid, measureThreads)
	}
	result := g.NewBuffer("measurement", int(unsafe.Sizeof(Measurement{}))+partCount*int(unsafe.Sizeof(mgl32.Vec2{})))
	if partCount > 0 {
		g.Compute("measure-parts", source.shader("measure_parts.comp"), image.Pt(partCount*measureThreads, 1),
			source.sample(), graph.UniformFrom(place), graph.WriteBuffer(result))
	}

	first := true // the buffer may still hold the range of another source, which is not to be blended in
	g.Compute("measure", source.shader("measure.comp"), image.Pt(1, 1), source.sample(constant(survey.Histogram), int32(partCount)),
		graph.UniformFrom(func() measureBlock {
			block := place()
			if !first {
				block.Smoothing = float32(survey.Smoothing)
			}
			first = false
			return block
		}),
		graph.WriteBuffer(result))
	return result
}

// Read copies a measurement out of a download of its buffer.
func (m *Measurement) Read(download graph.Texels) { copy(gpu.Bytes(m), download.Data) }

// Crowded reports whether nearly all texels fall in a sliver of the range, so
// that their colours can hardly be told apart. It needs the bins.
func (m *Measurement) Crowded() bool {
	const (
		sliver    = len(m.Bins) / 10
		nearlyAll = 0.85
		// A range that is narrower than this share of its values is one flat
		// surface and its rounding, and no mapping would show more.
		leastWidth = 0.1
		// A few points that the grid happened to hit say nothing of the picture.
		leastTexels = 100
	)
	var total, inSliver, most uint32
	for i, count := range m.Bins {
		total, inSliver = total+count, inSliver+count
		if i >= sliver {
			inSliver -= m.Bins[i-sliver]
		}
		most = max(most, inSliver)
	}
	low, high := m.Visible.Elem()
	return total >= leastTexels && float64(most) > nearlyAll*float64(total) && high-low > leastWidth*high
}

func wholeGrid(size image.Point) [2]int32 { return [2]int32{int32(size.X), int32(size.Y)} }

// grid returns size, scaled down if its longer side is above limit.
func grid(size image.Point, limit int) [2]int32 {
	longest := max(size.X, size.Y, limit)
	return [2]int32{int32(max(size.X*limit/longest, 1)), int32(max(size.Y*limit/longest, 1))}
}

// cellsOver returns the first cell, and the counts across and down, of the part of a grid that covers an area.
func cellsOver(area image.Rectangle, grid [2]int32, size image.Point) [4]int32 {
	across, down := int(grid[0]), int(grid[1])
	left, top := area.Min.X*across/size.X, area.Min.Y*down/size.Y
	right, bottom := (area.Max.X*across+size.X-1)/size.X, (area.Max.Y*down+size.Y-1)/size.Y
	return [4]int32{int32(left), int32(top), int32(right - left), int32(bottom - top)}
}

// limits keep a depth image's few outliers from stretching the scale. Any other source has none.
func (s Source) limits() mgl32.Vec2 {
	shot := s.Shot
	if s.Scale.Quantity != QuantityZ || shot.Scene == nil || shot.Scene.Image == nil {
		return vec2(-math.MaxFloat32, math.MaxFloat32)
	}
	if source := shot.Scene.Image; source.SeenFrom(shot.Camera) {
		return vec2(source.Range.Elem())
	}
	bulk := shot.bulk()
	_, _, back := shot.Axes()
	center, reach := shot.Eye.Sub(bulk.Center()).Dot(back), depthAlong(bulk, back)/2
	return vec2(center-reach, max(center+reach, shot.Near))
}

// expectedRange serves when the grid misses everything, as it can thin wires.
func (s Source) expectedRange() mgl32.Vec2 {
	shot := s.Shot
	radius := shot.bulk().Radius()
	center := shot.Eye.Sub(shot.bulk().Center()).Len()
	low := max(center-radius, shot.Near)
	high := max(center+radius, low+radius)
	switch bits := s.Texture.Format().DepthBits(); s.Scale.Quantity {
	case QuantityZ:
		return vec2(low, high)
	case QuantityStep:
		return vec2(shot.Step(low, bits)/2, shot.Step(low, bits)+2*shot.Step(high, bits))
	default:
		return vec2(0, 1)
	}
}
