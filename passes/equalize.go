package passes

import (
	"fmt"
	"image"
	"slices"
	"unsafe"

	"github.com/depthlookup/depthlookup/gpu"
	"github.com/depthlookup/depthlookup/gpu/graph"
)

// fineQuantileGrid is the longest side of the grid that [Equalize] reads when it
// need not be coarse. A finer one would move no quantile visibly.
const fineQuantileGrid = 256

// Quantiles are rising values that part the visible texels into equally full
// groups. The first and last are the ends of the scale.
type Quantiles [64]float32

// equalizeRounds is how often equalize.comp counts the grid.
const equalizeRounds = 4

type quantileGridBlock struct{ Size, Grid [2]int32 }

// Equalize finds the [Quantiles] of a source, for a scale with [WarpEqualize].
// The ends come from fitted, as for [Lookup], and texels beyond them do not count.
// It cannot read a stencil.
func Equalize(g *graph.Graph, source Source, fitted graph.Buffer, coarse bool) graph.Buffer {
	size := source.Texture.Size()
	block := quantileGridBlock{Size: wholeGrid(size), Grid: grid(size, fineQuantileGrid)}
	if coarse {
		block.Grid = grid(size, coarseGrid)
	}
	result := g.NewBuffer("quantiles", int(unsafe.Sizeof(Quantiles{})))
	const threads = len(Quantiles{}) // one for each edge
	totals := g.NewBuffer("quantile-counts", equalizeRounds*threads*4)
	addPass := func(name string, roundsDone int32, groups int) {
		g.Compute(name, source.shader("equalize.comp"), image.Pt(groups*threads, 1), source.sample(roundsDone),
			graph.UniformOnce(block), source.ends(fitted), graph.WriteBuffer(result), graph.WriteBuffer(totals))
	}
	for round := range int32(equalizeRounds) {
		addPass(fmt.Sprintf("equalize-count-%d", round), round, groupsOver(block.Grid, threads))
	}
	addPass("equalize", equalizeRounds, 1)
	return result
}

// Read copies quantiles out of a download of their buffer.
func (q *Quantiles) Read(download graph.Texels) { copy(gpu.Bytes(q), download.Data) }

// place returns the share of texels below a value, from 0 to 1.
func (q *Quantiles) place(value float64) float64 {
	above, _ := slices.BinarySearch(q[:], float32(value))
	above = min(max(above, 1), len(q)-1)
	low, high := float64(q[above-1]), float64(q[above])
	within := min(max((value-low)/max(high-low, 1e-37), 0), 1)
	return (float64(above-1) + within) / float64(len(q)-1)
}

// valueAt is the inverse of place.
func (q *Quantiles) valueAt(place float64) float64 {
	position := place * float64(len(q)-1)
	below := min(max(int(position), 0), len(q)-2)
	return float64(q[below]) + float64(q[below+1]-q[below])*(position-float64(below))
}
