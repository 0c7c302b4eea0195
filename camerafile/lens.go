package camerafile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The camera models go by COLMAP's names, which nerfstudio took over.
const (
	pinhole       = "PINHOLE"
	opencv        = "OPENCV"
	fullOpenCV    = "FULL_OPENCV"
	opencvFisheye = "OPENCV_FISHEYE"
	// orthophoto is nerfstudio's orthographic model. Its focal lengths are in
	// pixels to a model unit.
	orthophoto = "ORTHOPHOTO"
)

var drawableModels = []string{pinhole, "SIMPLE_PINHOLE", "PERSPECTIVE", "SIMPLE_RADIAL", "RADIAL", opencv, fullOpenCV, opencvFisheye, orthophoto}

const (
	// maxSide is far beyond any device, and keeps width × height from overflowing.
	maxSide = 1 << 20
	// Between these, a length in pixels gives a projection that float32 can hold.
	minPixels, maxPixels = 1e-12, 1e12
	// maxCoefficient is far beyond any calibration, and keeps the polynomial finite.
	maxCoefficient = 1e15
)

// A lens holds the keys that may stand at the top of a transforms.json or in a
// frame. Nil means that a key is absent. The other formats are read into it too.
type lens struct {
	Model string `json:"camera_model,omitempty"`
	// Instant NGP writes sizes such as 1920.0, which would not decode as int.
	Width      *float64 `json:"w,omitempty"`
	Height     *float64 `json:"h,omitempty"`
	LongWidth  *float64 `json:"width,omitempty"`
	LongHeight *float64 `json:"height,omitempty"`

	FocalX   *float64 `json:"fl_x,omitempty"`
	FocalY   *float64 `json:"fl_y,omitempty"`
	CenterX  *float64 `json:"cx,omitempty"`
	CenterY  *float64 `json:"cy,omitempty"`
	AngleX   *float64 `json:"camera_angle_x,omitempty"`
	AngleY   *float64 `json:"camera_angle_y,omitempty"`
	DegreesX *float64 `json:"x_fov,omitempty"`
	DegreesY *float64 `json:"y_fov,omitempty"`

	K1 *float64 `json:"k1,omitempty"`
	K2 *float64 `json:"k2,omitempty"`
	K3 *float64 `json:"k3,omitempty"`
	K4 *float64 `json:"k4,omitempty"`
	K5 *float64 `json:"k5,omitempty"`
	K6 *float64 `json:"k6,omitempty"`
	P1 *float64 `json:"p1,omitempty"`
	P2 *float64 `json:"p2,omitempty"`
	// Coefficients are in nerfstudio's order: k1, k2, k3, k4, p1, p2.
	Coefficients []float64 `json:"distortion_params,omitempty"`
	Fisheye      *bool     `json:"is_fisheye,omitempty"`

	otherLenses
}

// otherLenses are the keys by which a file asks for a lens that cannot be drawn:
// Instant NGP's, and the thin prism terms of OpenCV and COLMAP.
type otherLenses struct {
	LatLong         any `json:"latlong,omitempty"`
	Equirectangular any `json:"equirectangular,omitempty"`
	Orthographic    any `json:"orthographic,omitempty"`
	FTheta0         any `json:"ftheta_p0,omitempty"`
	FTheta1         any `json:"ftheta_p1,omitempty"`
	FTheta2         any `json:"ftheta_p2,omitempty"`
	FTheta3         any `json:"ftheta_p3,omitempty"`
	FTheta4         any `json:"ftheta_p4,omitempty"`
	S1              any `json:"s1,omitempty"`
	S2              any `json:"s2,omitempty"`
	S3              any `json:"s3,omitempty"`
	S4              any `json:"s4,omitempty"`
}

func (l lens) is(model string) bool { return strings.EqualFold(l.Model, model) }
func (l lens) orthographic() bool   { return l.is(orthophoto) }
func (l lens) hasFocalX() bool      { return cmp.Or(l.FocalX, l.AngleX, l.DegreesX) != nil }
func (l lens) hasFocalY() bool      { return cmp.Or(l.FocalY, l.AngleY, l.DegreesY) != nil }

// or returns a frame's lens with whatever it leaves out taken from the file's.
func (l lens) or(file lens) lens {
	// A focal length and an angle say the same thing, so either overrides both.
	if !l.hasFocalX() {
		l.FocalX, l.AngleX, l.DegreesX = file.FocalX, file.AngleX, file.DegreesX
	}
	if !l.hasFocalY() {
		l.FocalY, l.AngleY, l.DegreesY = file.FocalY, file.AngleY, file.DegreesY
	}
	l.Model, l.Fisheye = cmp.Or(l.Model, file.Model), cmp.Or(l.Fisheye, file.Fisheye)
	l.Width, l.Height = cmp.Or(l.Width, l.LongWidth, file.Width, file.LongWidth), cmp.Or(l.Height, l.LongHeight, file.Height, file.LongHeight)
	l.CenterX, l.CenterY = cmp.Or(l.CenterX, file.CenterX), cmp.Or(l.CenterY, file.CenterY)
	if l.Coefficients == nil && cmp.Or(l.K1, l.K2, l.K3, l.K4, l.P1, l.P2) == nil {
		l.Coefficients = file.Coefficients
	}
	l.K1, l.K2, l.K3 = cmp.Or(l.K1, file.K1), cmp.Or(l.K2, file.K2), cmp.Or(l.K3, file.K3)
	l.K4, l.K5, l.K6 = cmp.Or(l.K4, file.K4), cmp.Or(l.K5, file.K5), cmp.Or(l.K6, file.K6)
	l.P1, l.P2 = cmp.Or(l.P1, file.P1), cmp.Or(l.P2, file.P2)
	return l
}

func (o otherLenses) check() error {
	for _, k := range []struct {
		name, lens string
		value      any
	}{
		{"latlong", "a panorama", o.LatLong},
		{"equirectangular", "a panorama", o.Equirectangular},
		{"orthographic", "Instant NGP's orthographic lens", o.Orthographic},
		{"ftheta_p0", "an f-theta lens", o.FTheta0},
		{"ftheta_p1", "an f-theta lens", o.FTheta1},
		{"ftheta_p2", "an f-theta lens", o.FTheta2},
		{"ftheta_p3", "an f-theta lens", o.FTheta3},
		{"ftheta_p4", "an f-theta lens", o.FTheta4},
		{"s1", "thin prism distortion", o.S1},
		{"s2", "thin prism distortion", o.S2},
		{"s3", "thin prism distortion", o.S3},
		{"s4", "thin prism distortion", o.S4},
	} {
		// An f-theta lens's constant term is usually 0, so there the key itself counts.
		if k.value != nil && k.value != false && (k.value != 0.0 || k.name == "ftheta_p0") {
			return fmt.Errorf("%s asks for %s, which cannot be drawn: convert the cameras to pinholes", k.name, k.lens)
		}
	}
	return nil
}

func checkModel(model string) error {
	if model != "" && !slices.Contains(drawableModels, strings.ToUpper(model)) {
		return fmt.Errorf("camera_model %.40q cannot be drawn: convert the cameras to one of %s", model, strings.Join(drawableModels, ", "))
	}
	return nil
}

func (l lens) check() error {
	return cmp.Or(l.otherLenses.check(), checkModel(l.Model), l.checkComplete(), l.checkRanges())
}

func (l lens) checkComplete() error {
	switch {
	case (l.Width == nil) != (l.Height == nil):
		return errors.New("only one of w and h is given: give both or neither")
	case !l.hasFocalX() && !l.hasFocalY():
		return errors.New("there is no focal length: give --intrinsics FX,FY,CX,CY, or put fl_x or camera_angle_x in a transforms.json")
	case l.orthographic() && cmp.Or(l.AngleX, l.AngleY) != nil, l.orthographic() && cmp.Or(l.FocalX, l.FocalY) == nil:
		return errors.New("an " + orthophoto + " camera has no angle of view: give only fl_x and fl_y, in pixels to a model unit")
	}
	return nil
}

// A key is a number under the name that it has in the file.
type key struct {
	name  string
	value *float64
}

// require reports the first of keys that is present and not valid.
func require(valid func(float64) bool, complaint string, keys ...key) error {
	for _, k := range keys {
		switch {
		case k.value == nil:
		case !finite(*k.value):
			return fmt.Errorf("%s is not a finite number", k.name)
		case !valid(*k.value):
			return fmt.Errorf("%s is %g: %s", k.name, *k.value, complaint)
		}
	}
	return nil
}

func (l lens) checkRanges() error {
	size := func(v float64) bool { return v >= 1 && v <= maxSide && v == math.Trunc(v) }
	focal := func(v float64) bool { return v >= minPixels && v <= maxPixels }
	center := func(v float64) bool { return math.Abs(v) <= maxPixels }
	radians := func(v float64) bool { return v >= 1/maxPixels && v < math.Pi }
	degrees := func(v float64) bool { return v >= 1/maxPixels && v < 180 }
	return cmp.Or(
		require(size, fmt.Sprint("give a whole number of pixels from 1 to ", maxSide), key{"w", l.Width}, key{"h", l.Height}),
		require(focal, fmt.Sprintf("give a length in pixels from %g to %g", minPixels, maxPixels), key{"fl_x", l.FocalX}, key{"fl_y", l.FocalY}),
		require(center, "give a position in pixels", key{"cx", l.CenterX}, key{"cy", l.CenterY}),
		require(radians, "give an angle in radians, between 0 and π", key{"camera_angle_x", l.AngleX}, key{"camera_angle_y", l.AngleY}),
		require(degrees, "give an angle in degrees, between 0 and 180", key{"x_fov", l.DegreesX}, key{"y_fov", l.DegreesY}),
	)
}

// distortion reads k1 to k4 as nerfstudio does, except in COLMAP's FULL_OPENCV.
func (l lens) distortion() (Distortion, error) {
	if c := l.Coefficients; slices.ContainsFunc(c, func(v float64) bool { return v != 0 }) {
		if len(c) != 6 || l.is(fullOpenCV) {
			return Distortion{}, fmt.Errorf("the order of these %d distortion_params is not known: give them by name, as k1, k2, p1 and so on", len(c))
		}
		l.K1, l.K2, l.K3, l.K4, l.P1, l.P2 = &c[0], &c[1], &c[2], &c[3], &c[4], &c[5]
	}
	keys := []key{{"k1", l.K1}, {"k2", l.K2}, {"k3", l.K3}, {"k4", l.K4}, {"k5", l.K5}, {"k6", l.K6}, {"p1", l.P1}, {"p2", l.P2}}
	err := require(func(v float64) bool { return math.Abs(v) <= maxCoefficient }, "that is too large for a lens", keys...)
	d := Distortion{
		Radial:     [4]float64{orZero(l.K1), orZero(l.K2), orZero(l.K3), orZero(l.K4)},
		Tangential: [2]float64{orZero(l.P1), orZero(l.P2)},
		Fisheye:    l.is(opencvFisheye) || orZero(l.Fisheye),
	}
	if l.is(fullOpenCV) {
		d.Radial[3], d.Denominator = 0, [3]float64{orZero(l.K4), orZero(l.K5), orZero(l.K6)}
	} else if err == nil {
		err = require(func(v float64) bool { return v == 0 }, `only "camera_model": "`+fullOpenCV+`" has that term`, keys[4:6]...)
	}
	if err == nil && l.orthographic() && d != (Distortion{}) {
		err = errors.New("an " + orthophoto + " camera cannot have lens distortion: remove its coefficients")
	}
	return d, err
}

func orZero[T any](p *T) (value T) {
	if p != nil {
		value = *p
	}
	return value
}

// looksNormalised spots intrinsics that are fractions of the picture's size. Read
// as pixels, they give a view of nearly 180°, or one that is centred on a corner.
func (l lens) looksNormalised() bool {
	side := cmp.Or(orZero(l.Width), maxSide)
	focal := cmp.Or(orZero(l.FocalX), orZero(l.FocalY), math.Inf(1))
	inFirstPixel := func(center *float64) bool { return orZero(center) > 0 && *center < 1 }
	return !l.orthographic() && (focal < min(side/8, 5) || side > 2 && inFirstPixel(l.CenterX) && inFirstPixel(l.CenterY))
}
