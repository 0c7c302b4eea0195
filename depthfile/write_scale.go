package depthfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

const (
	// handful is the number of steps below which a surface turns into terraces.
	handful = 16
	// sampleSize is about how many pixels are sorted to find where most depths lie.
	sampleSize = 4096
)

// checkScale judges how well 16 bits hold depths at scale steps to the unit.
func checkScale(path string, depths []float32, scale float64) (warning string, err error) {
	if !(scale > 0) || math.IsInf(scale, 1) {
		return "", fmt.Errorf("cannot write %s: --png-scale %g is not a finite number above 0", path, scale)
	}
	var farthest float32
	covered := 0
	for _, depth := range depths {
		if !(depth >= 0 && depth <= math.MaxFloat32) {
			return "", fmt.Errorf("cannot write %s: a PNG cannot hold the depth %g: write .npy or .exr", path, depth)
		}
		if depth > 0 {
			farthest = max(farthest, depth)
			covered++
		}
	}
	if covered == 0 {
		return "", nil
	}
	fitting := fittingScale(farthest)
	if steps(farthest, scale) > math.MaxUint16 {
		return "", fmt.Errorf("cannot write %s: the depth %g times --png-scale %s passes 65535: use --png-scale %s, or write .npy or .exr",
			path, farthest, formatScale(scale), formatScale(fitting))
	}
	if steps(typicalSpan(depths, covered), scale) >= handful {
		return "", nil
	}
	remedy := "write .npy or .exr"
	if fitting > scale {
		remedy = "use --png-scale " + formatScale(fitting) + ", or " + remedy
	}
	return fmt.Sprintf("%s: at --png-scale %s most depths round to a handful of steps: %s", path, formatScale(scale), remedy), nil
}

// typicalSpan returns the length of the range that holds the middle four fifths
// of the covered depths. A wall that faces the camera has no range to lose, so
// for it the span is measured from the camera.
func typicalSpan(depths []float32, covered int) float32 {
	stride, seen := covered/sampleSize+1, 0
	var sample []float32
	for _, depth := range depths {
		if depth > 0 {
			if seen%stride == 0 {
				sample = append(sample, depth)
			}
			seen++
		}
	}
	slices.Sort(sample)
	low, high := sample[len(sample)/10], sample[len(sample)*9/10]
	if high-low < high/math.MaxUint16 {
		return high
	}
	return high - low
}

// fittingScale returns the largest power of ten at which farthest fits.
func fittingScale(farthest float32) float64 {
	return math.Pow10(int(math.Floor(math.Log10(math.MaxUint16 / float64(farthest)))))
}

func steps(depth float32, scale float64) float64 { return math.Round(float64(depth) * scale) }

func formatScale(scale float64) string { return strconv.FormatFloat(scale, 'f', -1, 64) }
