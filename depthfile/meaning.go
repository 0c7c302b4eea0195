package depthfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/depthlookup/depthlookup/depthfile/internal/raster"
	"github.com/depthlookup/depthlookup/scene"
)

// Settings say what an image's values mean. The zero value leaves it all to the file.
type Settings struct {
	Is      scene.Optional[string]  `flag:"depth-is" label:"Values are" choices:"z,distance,stored,inverse" help:"what a depth image holds; stored is a depth buffer's own 0 to 1, explained by --near, --far, --reverse-z and --ortho, and inverse is disparity; auto is z, but stored for DDS"`
	Scale   scene.Optional[float64] `flag:"depth-scale" above:"0" help:"a depth image's steps to a unit: z = value / N, or N / value for inverse; auto is the file's own, 1000 for 16-bit integers, or 1"`
	Invalid scene.Optional[float64] `flag:"depth-invalid" label:"Invalid value" inf:"true" unset:"off" help:"one more value that means that nothing was seen"`
	Channel string                  `flag:"depth-channel" placeholder:"NAME" help:"the EXR channel or part, or the NPZ key, that holds the depth"`
}

// What an image's values can be.
const (
	isZ        = "z"
	isDistance = "distance"
	isStored   = "stored"
	isInverse  = "inverse"
)

// Renderers fill their background with values from here up.
const backgroundValue = 1e9

// A meaning is the settings, completed for one image.
type meaning struct {
	is    string
	scale float64
	// invalid holds the values that mean nothing, beyond those that are out of range. NaN is an unused place.
	invalid [2]float64
	// buffer has the planes and direction of stored values.
	buffer scene.View
}

// valid reports whether a value from the file stands for a surface.
func (m *meaning) valid(value float64) bool {
	if value == m.invalid[0] || value == m.invalid[1] {
		return false
	}
	if m.is == isStored {
		return value >= 0 && value <= m.scale
	}
	return value > 0 && value < backgroundValue
}

// length turns a valid value into z or, for a distance, the length of its ray.
func (m *meaning) length(value float64) float64 {
	switch m.is {
	case isStored:
		return m.buffer.Z(value / m.scale)
	case isInverse:
		return m.scale / value
	}
	return value / m.scale
}

// explain completes the settings for the image, and notes each guess.
func (d *Depth) explain(l *Loader) (meaning, error) {
	r := d.Image.raster
	m := meaning{is: l.Settings.Is.Value, invalid: [2]float64{r.Sample.Round(l.Settings.Invalid.Or(math.NaN())), math.NaN()}}
	switch {
	case l.Settings.Is.Given:
	case r.Stored:
		m.is = isStored
		d.assume("--depth-is", "the values are a depth buffer's own, from 0 to 1")
	default:
		m.is = isZ
		d.assume("--depth-is", "the values are z, the distance along the view axis")
		if strings.HasPrefix(r.Description, kinds[scene.DistanceMap].description) {
			d.warn("it says that it holds distance along the ray, but is read as z: add --depth-is distance")
		}
	}
	if !slices.Contains([]string{isZ, isDistance, isStored, isInverse}, m.is) {
		return m, fmt.Errorf("--depth-is %q is not known: choose from z, distance, stored and inverse", m.is)
	}
	m.scale = l.Settings.Scale.Value
	if !l.Settings.Scale.Given {
		m.scale = d.defaultScale(m.is)
	}
	if !(m.scale > 0) || math.IsInf(m.scale, 1) {
		return m, fmt.Errorf("--depth-scale %g is not a finite number above 0", m.scale)
	}
	nothing := "zero, negatives, NaN, infinity and 1e9 or more"
	if m.is == isStored {
		if err := d.explainBuffer(l, &m); err != nil {
			return m, err
		}
		m.invalid[1] = m.buffer.Background() * m.scale
		nothing = fmt.Sprintf("the clear value, %.10g, and any outside the buffer's range", m.invalid[1])
	} else if r.Sample == raster.Uint16 {
		m.invalid[1], nothing = math.MaxUint16, "0 and 65535"
	}
	if !l.Settings.Invalid.Given {
		d.assume("--depth-invalid", "the only values that mean nothing are %s", nothing)
	}
	return m, nil
}

func (d *Depth) defaultScale(is string) float64 {
	r := d.Image.raster
	scale, why := 1.0, ""
	switch integer := r.Sample.Kind != raster.Float; {
	case is == isStored && integer:
		scale, why = r.Sample.Largest(), ", the largest code"
	case is == isStored:
	case r.Scale > 0:
		scale, why = r.Scale, ", as the file says"
	case integer && r.Sample.Bits == 16:
		scale, why = millimetres, ", as for millimetres"
	}
	formula := map[string]string{isStored: "stored = value / %.10g%s", isInverse: "z = %.10g / value%s"}[is]
	d.assume("--depth-scale", cmp.Or(formula, is+" = value / %.10g%s"), scale, why)
	return scale
}

// explainBuffer finds the projection that made stored values.
func (d *Depth) explainBuffer(l *Loader, m *meaning) error {
	const usualNear, usualFar = 0.1, 1000
	lens := l.Camera
	far := lens.Far.Or(max(usualFar, 2*lens.Near.Or(0)))
	m.buffer = scene.View{Camera: scene.Camera{Near: lens.Near.Or(min(usualNear, far/2)), Far: far, Ortho: d.Surface.View.Ortho}, ReverseZ: l.ReverseZ}
	switch c := m.buffer.Camera; {
	case !(c.Near < c.Far):
		return fmt.Errorf("--near %g is not less than --far %g: give the planes that the buffer was drawn with, and --reverse-z if 1 is near", c.Near, c.Far)
	case c.Ortho > 0 && math.IsInf(c.Far, 1):
		return fmt.Errorf("--ortho cannot be used with --far %g: orthographic depth is linear, so it needs a finite far plane", c.Far)
	case c.Ortho == 0 && c.Near <= 0:
		return fmt.Errorf("--near %g is too close: a perspective camera needs a near plane above 0", c.Near)
	}
	if !lens.Near.Given {
		d.assume("--near", "the near plane was at %g", m.buffer.Near)
	}
	if !lens.Far.Given {
		d.assume("--far", "the far plane was at %g", m.buffer.Far)
	}
	if !lens.Near.Given || !lens.Far.Given {
		d.warn("stored depth needs the planes that it was drawn with, and z is a guess without them: give --near and --far; %g and %g are used", m.buffer.Near, m.buffer.Far)
	}
	if !l.ReverseZ {
		d.assume("--reverse-z", "0 is the near plane and 1 the far one")
	}
	return nil
}
