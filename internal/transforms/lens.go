package transforms

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	pinhole = "PINHOLE"
	// orthophoto is nerfstudio's orthographic model. Its focal lengths are in
	// pixels to a model unit.
	orthophoto = "ORTHOPHOTO"

	// maxSide is far beyond any device, and keeps width × height from overflowing.
	maxSide = 1 << 20
	// Between these, a length in pixels gives a projection that float32 can hold.
	minPixels, maxPixels = 1e-12, 1e12
)

// straightModels are those that keep lines straight once their coefficients are
// zero. The fisheye models do not.
var straightModels = []string{pinhole, "SIMPLE_PINHOLE", "PERSPECTIVE", "OPENCV", "FULL_OPENCV", "RADIAL", "SIMPLE_RADIAL", orthophoto}

// A lens holds the keys that may stand at the top of a file or in a frame.
// Nil means that a key is absent.
type lens struct {
	Model string `json:"camera_model,omitempty"`
	// Instant NGP writes sizes such as 1920.0, which would not decode as int.
	Width   *float64 `json:"w,omitempty"`
	Height  *float64 `json:"h,omitempty"`
	FocalX  *float64 `json:"fl_x,omitempty"`
	FocalY  *float64 `json:"fl_y,omitempty"`
	CenterX *float64 `json:"cx,omitempty"`
	CenterY *float64 `json:"cy,omitempty"`
	AngleX  *float64 `json:"camera_angle_x,omitempty"`
	AngleY  *float64 `json:"camera_angle_y,omitempty"`

	K1         *float64  `json:"k1,omitempty"`
	K2         *float64  `json:"k2,omitempty"`
	K3         *float64  `json:"k3,omitempty"`
	K4         *float64  `json:"k4,omitempty"`
	K5         *float64  `json:"k5,omitempty"`
	K6         *float64  `json:"k6,omitempty"`
	P1         *float64  `json:"p1,omitempty"`
	P2         *float64  `json:"p2,omitempty"`
	Distortion []float64 `json:"distortion_params,omitempty"`
	Fisheye    *bool     `json:"is_fisheye,omitempty"`
}

func (l lens) orthographic() bool { return strings.EqualFold(l.Model, orthophoto) }

// or returns a frame's lens with whatever it leaves out taken from the file's.
func (l lens) or(file lens) lens {
	// A focal length and an angle say the same thing, so either overrides both.
	if l.FocalX == nil && l.AngleX == nil {
		l.FocalX, l.AngleX = file.FocalX, file.AngleX
	}
	if l.FocalY == nil && l.AngleY == nil {
		l.FocalY, l.AngleY = file.FocalY, file.AngleY
	}
	l.Model, l.Fisheye = cmp.Or(l.Model, file.Model), cmp.Or(l.Fisheye, file.Fisheye)
	l.Width, l.Height = cmp.Or(l.Width, file.Width), cmp.Or(l.Height, file.Height)
	l.CenterX, l.CenterY = cmp.Or(l.CenterX, file.CenterX), cmp.Or(l.CenterY, file.CenterY)
	l.K1, l.K2, l.K3 = cmp.Or(l.K1, file.K1), cmp.Or(l.K2, file.K2), cmp.Or(l.K3, file.K3)
	l.K4, l.K5, l.K6 = cmp.Or(l.K4, file.K4), cmp.Or(l.K5, file.K5), cmp.Or(l.K6, file.K6)
	l.P1, l.P2 = cmp.Or(l.P1, file.P1), cmp.Or(l.P2, file.P2)
	if l.Distortion == nil {
		l.Distortion = file.Distortion
	}
	return l
}

// A key is a number under the name that it has in the file.
type key struct {
	name  string
	value *float64
}

// require reports the first of keys that is present and not valid.
func require(valid func(float64) bool, complaint string, keys ...key) error {
	for _, k := range keys {
		if k.value != nil && !valid(*k.value) {
			return fmt.Errorf("%s is %g: %s", k.name, *k.value, complaint)
		}
	}
	return nil
}

func (l lens) check() error {
	return cmp.Or(l.checkUndistorted(), l.checkComplete(), l.checkRanges())
}

func (l lens) checkUndistorted() error {
	const remedy = "lens distortion cannot be drawn, so use undistorted cameras"
	switch {
	case l.Model != "" && !slices.Contains(straightModels, strings.ToUpper(l.Model)):
		return fmt.Errorf("camera_model %q is not known to be free of lens distortion: choose from %s", l.Model, strings.Join(straightModels, ", "))
	case l.Fisheye != nil && *l.Fisheye:
		return errors.New("is_fisheye is true: " + remedy)
	}
	coefficients := []key{{"k1", l.K1}, {"k2", l.K2}, {"k3", l.K3}, {"k4", l.K4}, {"k5", l.K5}, {"k6", l.K6}, {"p1", l.P1}, {"p2", l.P2}}
	for _, value := range l.Distortion {
		coefficients = append(coefficients, key{"one of distortion_params", &value})
	}
	return require(func(v float64) bool { return v == 0 }, remedy, coefficients...)
}

func (l lens) checkComplete() error {
	hasAngle := l.AngleX != nil || l.AngleY != nil
	switch {
	case (l.Width == nil) != (l.Height == nil):
		return errors.New("only one of w and h is given: give both or neither")
	case l.FocalX == nil && l.FocalY == nil && !hasAngle:
		return errors.New("there is no focal length: give fl_x and fl_y, or camera_angle_x")
	case l.orthographic() && hasAngle:
		return errors.New("an " + orthophoto + " camera has no angle of view: give only fl_x and fl_y, in pixels to a model unit")
	}
	return nil
}

func (l lens) checkRanges() error {
	size := func(v float64) bool { return v >= 1 && v <= maxSide && v == math.Trunc(v) }
	focal := func(v float64) bool { return v >= minPixels && v <= maxPixels }
	center := func(v float64) bool { return math.Abs(v) <= maxPixels }
	angle := func(v float64) bool { return v >= 1/maxPixels && v < math.Pi }
	return cmp.Or(
		require(size, fmt.Sprint("give a whole number of pixels from 1 to ", maxSide), key{"w", l.Width}, key{"h", l.Height}),
		require(focal, fmt.Sprintf("give a length in pixels from %g to %g", minPixels, maxPixels), key{"fl_x", l.FocalX}, key{"fl_y", l.FocalY}),
		require(center, "give a position in pixels", key{"cx", l.CenterX}, key{"cy", l.CenterY}),
		require(angle, "give an angle in radians, between 0 and π", key{"camera_angle_x", l.AngleX}, key{"camera_angle_y", l.AngleY}),
	)
}
