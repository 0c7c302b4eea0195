package plot

import (
	"math"
	"slices"
)

// widestLinearRatio is the largest ratio between two values that a linear axis shows clearly.
const widestLinearRatio = 30

// An axis runs from its first tick to its last.
type axis struct {
	ticks []float64
	log   bool
}

// newAxis covers the values with round ticks. It starts at zero unless it is logarithmic.
func newAxis(values []float64) axis {
	low, high := slices.Min(values), slices.Max(values)
	if low > 0 && high > widestLinearRatio*low {
		a := axis{log: true}
		for power := int(math.Floor(math.Log10(low))); len(a.ticks) == 0 || a.ticks[len(a.ticks)-1] < high; power++ {
			a.ticks = append(a.ticks, math.Pow10(power))
		}
		return a
	}
	if high == 0 {
		high = 1
	}
	const mostSteps = 7
	high *= 1.05 // room for the outermost label
	step := math.Pow10(int(math.Floor(math.Log10(high / mostSteps))))
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step*mostSteps >= high {
			step *= factor
			break
		}
	}
	var a axis
	for i := range int(math.Ceil(high/step)) + 1 {
		a.ticks = append(a.ticks, float64(i)*step)
	}
	return a
}

// fraction returns how far along the axis a value lies, from 0 to 1.
func (a axis) fraction(value float64) float64 {
	first, last := a.ticks[0], a.ticks[len(a.ticks)-1]
	if a.log {
		return math.Log(value/first) / math.Log(last/first)
	}
	return value / last
}

func (a axis) title(label string) string {
	if a.log {
		return label + ", log scale"
	}
	return label
}
