package camerafile

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
)

func TestEachKeyIsItsTerm(t *testing.T) {
	// The ray is 0.3, 0.4, so r² is 1/4.
	angle := math.Atan(0.5)
	for keys, want := range map[string][2]float64{
		`"k1": 4,`:   {0.6, 0.8},
		`"k2": 16,`:  {0.6, 0.8},
		`"k3": 64,`:  {0.6, 0.8},
		`"k4": 256,`: {0.6, 0.8},
		`"p1": 1,`:   {0.3 + 0.24, 0.4 + 0.25 + 0.32},
		`"p2": 1,`:   {0.3 + 0.25 + 0.18, 0.4 + 0.24},

		`"distortion_params": [0, 0, 0, 256, 1, 0],`:                  {0.6 + 0.24, 0.8 + 0.25 + 0.32},
		`"camera_model": "FULL_OPENCV", "k4": 4, "k5": 32, "k6": 64,`: {0.06, 0.08},
		`"camera_model": "OPENCV_FISHEYE",`:                           {0.6 * angle, 0.8 * angle},
		`"is_fisheye": true, "k4": 9,`:                                {0.6 * (angle + 9*math.Pow(angle, 9)), 0.8 * (angle + 9*math.Pow(angle, 9))},
	} {
		u, v := parseOne(t, file(`"fl_x": 9,`+keys, turned)).Distortion.Distort(0.3, 0.4)
		if math.Hypot(u-want[0], v-want[1]) > 1e-12 {
			t.Errorf("%s gives %v, %v; want %v", keys, u, v, want)
		}
	}
}

// anyDistortion does not turn back within a radius of 1.
var anyDistortion = rapid.Custom(func(t *rapid.T) Distortion {
	within := func(size float64) float64 { return rapid.Float64Range(-size, size).Draw(t, "term") }
	d := Distortion{
		Radial:     [4]float64{within(0.12), within(0.02), within(0.005), within(0.002)},
		Tangential: [2]float64{within(0.005), within(0.005)},
		Fisheye:    rapid.Bool().Draw(t, "fisheye"),
	}
	if rapid.Bool().Draw(t, "rational") {
		d.Radial[3], d.Denominator = 0, [3]float64{within(0.05), within(0.01), within(0.005)}
	}
	return d
})

func TestUndistortUndoesDistort(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		d, coordinate := anyDistortion.Draw(t, "distortion"), rapid.Float64Range(-0.7, 0.7)
		x, y := coordinate.Draw(t, "x"), coordinate.Draw(t, "y")
		if gotX, gotY, ok := d.Undistort(d.Distort(x, y)); !ok || math.Hypot(gotX-x, gotY-y) > 1e-7 {
			t.Fatalf("got %v, %v, %v", gotX, gotY, ok)
		}
	})
}

func TestWhereThereIsNoRay(t *testing.T) {
	for _, c := range []struct {
		lens  Distortion
		limit float64
	}{
		{Distortion{Radial: [4]float64{-1.0 / 3}}, 2.0 / 3}, // r − r³/3 turns back at r = 1
		{Distortion{Fisheye: true}, math.Pi / 2},
	} {
		for u := 0.005; u < 4; u += 0.01 {
			if x, _, ok := c.lens.Undistort(u, 0); ok != (u < c.limit) || x < 0 {
				t.Errorf("%v at %.3f: got %v, %v", c.lens, u, x, ok)
			}
		}
	}
}
