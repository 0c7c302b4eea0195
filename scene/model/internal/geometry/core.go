package geometry

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

const (
	// coreFarOut is farOut for the core of a model, which may be much smaller
	// than the whole even where there are no strays.
	coreFarOut = 16 * farOut
	// detailFarOut is farOut for its finest detail, which is then left 10 of the 24 bits.
	detailFarOut = 1 << 14
	// detailPositions in a row are taken as one detail: they are the corners of a box.
	detailPositions = 8
)

// A run is count positions in model space, in the file's order. Those that are not drawn give false.
type run struct {
	count int
	at    func(i int) (mgl64.Vec3, bool)
}

// runsOfBlocks takes the arguments of [Localize].
func runsOfBlocks(used []bool, blocks [][]mgl64.Vec3) (runs []run) {
	count := 0
	for _, block := range blocks {
		first := count
		runs = append(runs, run{len(block), func(i int) (mgl64.Vec3, bool) {
			return block[i], (used == nil || used[first+i]) && fitsFloat32(block[i][:])
		}})
		count += len(block)
	}
	return runs
}

func (m *Model) runsOfCorners() (runs []run) {
	for i := range m.Parts {
		part := &m.Parts[i]
		runs = append(runs, run{part.Mesh.Corners(), func(i int) (mgl64.Vec3, bool) {
			return mgl64.TransformCoordinate(vectors.Widen(part.Mesh.Positions[part.Mesh.Index(i)]), part.Transform), true
		}})
	}
	return runs
}

// A core is the cube about the median of some positions that holds two thirds of them.
type core struct {
	scene.Box
	runs []run
}

func newCore(runs []run) *core {
	const wanted = 1024
	count := 0
	for _, r := range runs {
		count += r.count
	}
	var sample []mgl64.Vec3
	next := 0
	for _, r := range runs {
		for ; next < r.count; next += count/wanted + 1 {
			if p, drawn := r.at(next); drawn {
				sample = append(sample, p)
			}
		}
		next -= r.count
	}
	if sample = vectors.Distinct(sample); len(sample) == 0 {
		return &core{}
	}
	middle, _ := vectors.Core(sample, 0)
	reaches := make([]float64, len(sample))
	for i, p := range sample {
		offset := p.Sub(middle)
		reaches[i] = max(math.Abs(offset[0]), math.Abs(offset[1]), math.Abs(offset[2]))
	}
	slices.Sort(reaches)
	return &core{scene.Box{Min: middle, Max: middle}.Grown(reaches[2*len(reaches)/3]), runs}
}

// blurredFrom returns the core or its finest detail, if float32 would blur that when it is measured from an origin.
func (c *core) blurredFrom(origin mgl64.Vec3) (blurred scene.Box, found bool) {
	radii := func(b scene.Box) float64 { return b.Center().Sub(origin).Len() / b.Radius() }
	// No origin is much better for a core than one beside it, so most models end here.
	if c.Min == c.Max || radii(c.Box) <= 4 {
		return blurred, false
	}
	if detail := c.finestDetail(); !detail.Empty() && radii(detail) > detailFarOut {
		return detail, true
	}
	return c.Box, radii(c.Box) > coreFarOut
}

// finestDetail finds the things that stand on a finely divided ground, which has most of the positions.
func (c *core) finestDetail() scene.Box {
	finest, around := scene.EmptyBox(), c.Grown(2*c.Radius())
	// Anything smaller is one point that rounding has scattered, such as a sphere's pole.
	least, most := 1e-6*c.Radius(), math.Inf(1)
	for _, r := range c.runs {
		for first := 0; first+detailPositions <= r.count; first += detailPositions {
			box := scene.EmptyBox()
			for i := 0; i < detailPositions && (box.Min == box.Max || box.Empty() || box.Radius() < most); i++ {
				if p, drawn := r.at(first + i); drawn {
					box = box.Union(scene.Box{Min: p, Max: p})
				}
			}
			if size := box.Max.Sub(box.Min).Len() / 2; size > least && size < most && around.Distance(box) == 0 {
				finest, most = box, size
			}
		}
	}
	return finest
}
