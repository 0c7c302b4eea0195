package depthfile

import (
	"slices"
)

// A Spread gives the least, the median and the greatest of some values.
type Spread struct {
	Min    float64 `json:"min"`
	Median float64 `json:"median"`
	Max    float64 `json:"max"`
}

// Statistics counts the valid pixels, and returns the spread of their values in the file and of their z.
func (d *Depth) Statistics() (valid int, values, z Spread) {
	numbers := make([]float64, 0, len(d.Surface.Z))
	spreadOf := func(number func(i int) float64) Spread {
		numbers = numbers[:0]
		for i, z := range d.Surface.Z {
			if z > 0 {
				numbers = append(numbers, number(i))
			}
		}
		return Spread{Min: slices.Min(numbers), Max: slices.Max(numbers), Median: median(numbers)}
	}
	values = spreadOf(d.Image.raster.At)
	z = spreadOf(func(i int) float64 { return float64(d.Surface.Z[i]) })
	return len(numbers), values, z
}

// median returns the middle value, or the mean of the middle two as NumPy does. It reorders values.
func median(values []float64) float64 {
	half := len(values) / 2
	partitionAt(values, half)
	if len(values)%2 == 1 {
		return values[half]
	}
	return (slices.Max(values[:half]) + values[half]) / 2
}

// partitionAt puts at index k the value that sorting would, with none greater
// before it. This is Hoare's selection, whose time grows only with the count.
func partitionAt(values []float64, k int) {
	for rounds := 0; len(values) > 1; rounds++ {
		if rounds > 64 { // the pivots have been unlucky
			slices.Sort(values)
			return
		}
		pivot, low, high := values[k], 0, len(values)-1
		for low <= high {
			for values[low] < pivot {
				low++
			}
			for values[high] > pivot {
				high--
			}
			if low <= high {
				values[low], values[high] = values[high], values[low]
				low, high = low+1, high-1
			}
		}
		switch {
		case k <= high:
			values = values[:high+1]
		case k >= low:
			values, k = values[low:], k-low
		default:
			return
		}
	}
}
