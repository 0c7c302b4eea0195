package depthfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
)

// Shaders square z and divide by it in float32, which bounds what a frame can hold.
const leastZ, mostZ = 1e-17, 1e17

// convert fills in the surface's Z, and what follows from it.
func (d *Depth) convert() error {
	r, m, s := d.Image.raster, &d.meaning, d.Surface
	s.Z = make([]float32, r.Width*r.Height)
	nearest, farthest, valid := float32(math.Inf(1)), float32(0), 0
	place, needsRay := s.ViewPoints(), s.View.Ortho == 0 && (m.is == isDistance || s.Undistort != nil)
	hasRay := d.rayTest()
	for i := range s.Z {
		value := r.At(i)
		if !m.valid(value) {
			continue
		}
		z := m.length(value)
		if needsRay {
			x, y := i%r.Width, i/r.Width
			if !hasRay(x, y) {
				continue
			}
			if m.is == isDistance {
				z /= place(x, y, 1).Len()
			}
		}
		// An orthographic buffer can hold a surface at z = 0, which here would mean none.
		narrow := float32(mgl64.Clamp(z, leastZ, mostZ))
		if narrow < nearest {
			nearest = narrow
		}
		if narrow > farthest {
			farthest = narrow
		}
		s.Z[i] = narrow
		valid++
	}
	if valid == 0 {
		return d.noValidPixel()
	}
	sample := sampleOf(s.Z, valid)
	s.Range = rangeWithoutOutliers(s.Z, sample)
	d.setPlanes(float64(nearest), float64(farthest))
	// An orbit turns about the target, so that goes among the surfaces.
	s.View.Target = s.View.Eye.Add(s.View.Target.Sub(s.View.Eye).Normalize().Mul(float64(sample[len(sample)/2])))
	d.remarkOnValues(sample)
	return nil
}

// rayTest returns whether a pixel has a ray. Behind a fisheye, those in the corners may not.
func (d *Depth) rayTest() func(x, y int) bool {
	s := d.Surface
	fx, fy := s.View.Focal()
	cx, cy := s.View.Principal()
	return func(x, y int) (ok bool) {
		if ok = s.Undistort == nil; !ok {
			_, _, ok = s.Undistort((float64(x)+0.5-cx)/fx, (float64(y)+0.5-cy)/fy)
		}
		return ok
	}
}

// setPlanes keeps a depth buffer's own planes, and fits others to the pixels.
func (d *Depth) setPlanes(nearest, farthest float64) {
	view, m := &d.Surface.View, &d.meaning
	if m.is == isStored {
		view.Near, view.Far, view.ReverseZ = m.buffer.Near, m.buffer.Far, m.buffer.ReverseZ
		switch sample := d.Image.raster.Sample; {
		case sample == raster.Uint16 && m.scale == math.MaxUint16:
			d.Surface.Bits = 16
		case sample.Bits == 24 && m.scale == sample.Largest(), sample.Kind == raster.Float && sample.Bits <= 32 && m.scale == 1:
		default: // float32 would round these values, which only reversed depth can afford
			view.ReverseZ = view.ReverseZ || view.Ortho == 0
		}
		return
	}
	// Standard float32 depth loses 3e-8 of z for each multiple of the near plane's distance. Reversed depth does not.
	const margin, widestStandardRatio = 1.05, 50
	view.Near, view.Far = nearest/margin, farthest*margin
	view.ReverseZ = view.Ortho == 0 && view.Far > widestStandardRatio*view.Near
	if view.Ortho > 0 {
		view.Near = 0 // stored depth is then in proportion to z, and as precise
	}
}

// sampleOf returns some of the valid depths, spread over the image, in rising order.
func sampleOf(depths []float32, valid int) (sample []float32) {
	stride, next := valid/sampleSize|1, 0 // an odd stride does not keep to a few columns
	for _, z := range depths {
		if z > 0 {
			if next == 0 {
				sample, next = append(sample, z), stride
			}
			next--
		}
	}
	slices.Sort(sample)
	return sample
}

// rangeWithoutOutliers returns the least and greatest depth among those that lie
// in or near the middle 96%. An image without outliers keeps its whole range.
func rangeWithoutOutliers(depths, sample []float32) mgl64.Vec2 {
	tail := len(sample) / 50
	low, high := sample[tail], sample[len(sample)-1-tail]
	reach := high - low
	if reach == 0 { // a wall that faces the camera, perhaps with something small before it
		reach = high
	}
	floor, ceiling := max(low-reach, low/4), high+reach
	for _, z := range depths {
		if z < low && z >= floor {
			low = z
		} else if z > high && z <= ceiling {
			high = z
		}
	}
	return mgl64.Vec2{float64(low), float64(high)}
}

// A tally sorts an image's values by what could make them invalid.
type tally struct {
	zeros, ones, negative, notNumbers, infinite, above, other int
	least, greatest                                           float64
}

func (d *Depth) tally() tally {
	r := d.Image.raster
	t := tally{least: math.Inf(1), greatest: math.Inf(-1)}
	for i := range r.Width * r.Height {
		switch value := r.At(i); {
		case math.IsNaN(value):
			t.notNumbers++
		case math.IsInf(value, 0):
			t.infinite++
		case value == 0:
			t.zeros++
		default:
			t.least, t.greatest = min(t.least, value), max(t.greatest, value)
			t.other++
			switch {
			case value == d.meaning.scale:
				t.ones++
			case value < 0:
				t.negative++
			case value > d.meaning.scale:
				t.above++
			}
		}
	}
	return t
}

// noValidPixel says what the image holds instead.
func (d *Depth) noValidPixel() error {
	t := d.tally()
	others := fmt.Sprintf("from %.9g to %.9g", t.least, t.greatest)
	if t.least == t.greatest {
		others = fmt.Sprintf("%.9g", t.least)
	}
	var held []string
	for _, group := range []struct {
		count int
		what  string
	}{{t.zeros, "0"}, {t.notNumbers, "NaN"}, {t.infinite, "infinite"}, {t.other, others}} {
		if group.count > 0 {
			held = append(held, fmt.Sprintf("%d are %s", group.count, group.what))
		}
	}
	advice := ""
	switch {
	case d.meaning.is == isStored && t.above > 0:
		advice = ": stored depth ends at 1, so try --depth-is z"
	case t.negative > 0:
		advice = ": depth counts up from the camera, so negate the values if they are view space's z"
	case len(d.Image.Channels) > 1:
		advice = fmt.Sprintf(": that is %s, and --depth-channel chooses from %s", d.Image.Channel, raster.List(d.Image.Channels))
	}
	return fmt.Errorf("no pixel is valid: of its %d×%d values, %s%s", d.Image.Width, d.Image.Height, strings.Join(held, ", "), advice)
}

// remarkOnValues warns of values that suggest a wrong setting.
func (d *Depth) remarkOnValues(sample []float32) {
	m := &d.meaning
	if m.is != isStored {
		// A background is one value that many pixels share, far behind all the others.
		last := sample[len(sample)-1]
		if first, _ := slices.BinarySearch(sample, last); first > 0 && len(sample)-first > len(sample)/50 && last > 10*sample[first-1] {
			value := d.Image.raster.At(slices.Index(d.Surface.Z, last))
			d.warn("many pixels hold %.9g, far behind the rest: if that is the background, add --depth-invalid %.9g", value, value)
		}
		return
	}
	t := d.tally()
	if outside := t.above + t.negative; outside > 0 {
		d.warn("%d pixels are outside 0 to %.10g, which stored depth cannot be, and are left out: check --depth-is and --depth-scale", outside, m.scale)
	}
	const fewest = 100 // as one in so many pixels
	switch many := len(d.Surface.Z) / fewest; {
	case !m.buffer.ReverseZ && t.zeros > many && t.ones == 0:
		d.warn("%d pixels hold 0, the near plane: if that is the clear value, add --reverse-z", t.zeros)
	case m.buffer.ReverseZ && t.ones > many && t.zeros == 0:
		d.warn("%d pixels hold 1, the near plane: if that is the clear value, leave out --reverse-z", t.ones)
	}
}
