package depthfile

import (
	"fmt"
	"math"

	"github.com/depthlookup/depthlookup/internal/plain"
)

// An Alignment is a way to fit one image to another before they are compared. A
// network often knows depth only up to a scale, or a scale and a shift.
type Alignment uint8

// The alignments.
const (
	AlignNone   Alignment = iota
	AlignMedian           // scale by the ratio of the medians
	AlignAffine           // scale and shift, by least squares
)

// A Difference is the error of an image A against a reference B, in z. The
// figures are those of Eigen, Puhrsch and Fergus (2014), over the pixels that are valid in both.
type Difference struct {
	Pixels int `json:"pixels"`
	OnlyA  int `json:"only_a"`
	OnlyB  int `json:"only_b"`
	// Scale and Shift are the alignment: each figure is of Scale × A + Shift.
	Scale float64 `json:"scale"`
	Shift float64 `json:"shift"`

	MAE  float64 `json:"mae"`
	RMSE float64 `json:"rmse"`
	Max  float64 `json:"max"`
	// AbsRel is the mean of |A − B| / B, and SqRel that of (A − B)² / B.
	AbsRel float64 `json:"abs_rel"`
	SqRel  float64 `json:"sq_rel"`
	// DeltaN is the share of pixels where neither A / B nor B / A reaches 1.25 to the power N.
	Delta1 float64 `json:"delta1"`
	Delta2 float64 `json:"delta2"`
	Delta3 float64 `json:"delta3"`
}

// Diff compares two images of one size. If no pixel is valid in both, the figures are zero.
func Diff(a, b *Depth, align Alignment) (Difference, error) {
	if m, n := a.Image, b.Image; m.Width != n.Width || m.Height != n.Height {
		return Difference{}, fmt.Errorf("%s is %d×%d and %s is %d×%d: only images of one size can be compared",
			plain.Text(m.Path), m.Width, m.Height, plain.Text(n.Path), n.Width, n.Height)
	}
	d := Difference{Scale: 1}
	for i, z := range a.Surface.Z {
		switch inA, inB := z > 0, b.Surface.Z[i] > 0; {
		case inA && inB:
			d.Pixels++
		case inA:
			d.OnlyA++
		case inB:
			d.OnlyB++
		}
	}
	if d.Pixels == 0 {
		return d, nil
	}
	both := pairs(func(yield func(a, b float64) bool) {
		for i, z := range a.Surface.Z {
			if z > 0 && b.Surface.Z[i] > 0 && !yield(a.exactZ(i), b.exactZ(i)) {
				return
			}
		}
	})
	switch align {
	case AlignMedian:
		d.Scale = both.medianRatio(d.Pixels)
	case AlignAffine:
		d.Scale, d.Shift = both.fitLine(d.Pixels)
	case AlignNone:
	}
	d.measure(both)
	return d, nil
}

// exactZ returns a valid pixel's z before it was rounded to float32, where that is known.
func (d *Depth) exactZ(i int) float64 {
	if d.meaning.is == isDistance {
		return float64(d.Surface.Z[i])
	}
	return min(max(d.meaning.length(d.Image.raster.At(i)), leastZ), mostZ)
}

// pairs yields the z of A and of B at each pixel that is valid in both.
type pairs func(yield func(a, b float64) bool)

func (p pairs) medianRatio(count int) float64 {
	as, bs := make([]float64, 0, count), make([]float64, 0, count)
	for a, b := range p {
		as, bs = append(as, a), append(bs, b)
	}
	return median(bs) / median(as)
}

// fitLine works from the means, since sums of raw squares would cancel for a distant, shallow scene.
func (p pairs) fitLine(count int) (scale, shift float64) {
	var meanA, meanB, variance, covariance float64
	for a, b := range p {
		meanA, meanB = meanA+a, meanB+b
	}
	meanA, meanB = meanA/float64(count), meanB/float64(count)
	for a, b := range p {
		variance += (a - meanA) * (a - meanA)
		covariance += (a - meanA) * (b - meanB)
	}
	scale = 1 // for a flat A every scale fits equally well
	if math.Sqrt(variance/float64(count)) > 1e-9*meanA {
		scale = covariance / variance
	}
	return scale, meanB - scale*meanA
}

func (d *Difference) measure(both pairs) {
	const ratio = 1.25
	for a, b := range both {
		a = d.Scale*a + d.Shift
		miss := math.Abs(a - b)
		d.MAE += miss
		d.RMSE += miss * miss
		d.AbsRel += miss / b
		d.SqRel += miss * miss / b
		d.Max = max(d.Max, miss)
		limit := ratio
		for _, share := range [...]*float64{&d.Delta1, &d.Delta2, &d.Delta3} {
			if a > 0 && max(a/b, b/a) < limit { // a shift can put a pixel behind the camera
				*share++
			}
			limit *= ratio
		}
	}
	for _, sum := range [...]*float64{&d.MAE, &d.RMSE, &d.AbsRel, &d.SqRel, &d.Delta1, &d.Delta2, &d.Delta3} {
		*sum /= float64(d.Pixels)
	}
	d.RMSE = math.Sqrt(d.RMSE)
}
