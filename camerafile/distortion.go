package camerafile

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"
)

// Distortion bends a pinhole's rays, by OpenCV's formulas. The zero value bends none.
//
// Its methods work in normalised coordinates: the offset from the principal
// point, right and down, divided by the focal length. The ray x, y is the one
// that goes x to the right and y down for each unit forward.
type Distortion struct {
	// Radial holds the terms in r², r⁴, r⁶ and r⁸ of the factor that scales the radius r.
	Radial [4]float64
	// Denominator holds the terms in r², r⁴ and r⁶ of that factor's divisor: OpenCV's k4, k5 and k6.
	Denominator [3]float64
	// Tangential holds p1 and p2.
	Tangential [2]float64
	// Fisheye makes r the ray's angle from the axis, where otherwise it is that angle's tangent.
	Fisheye bool
}

// Distort returns where the ray x, y meets the picture.
func (d Distortion) Distort(x, y float64) (u, v float64) {
	ray := mgl64.Vec2{x, y}
	if r := ray.Len(); d.Fisheye && r > 0 {
		ray = ray.Mul(math.Atan(r) / r)
	}
	at, _ := d.polynomial(ray)
	return at[0], at[1]
}

// Undistort returns the ray that meets the picture at u, v. There is none if a
// fisheye looks sideways or backwards there, or if the polynomial turns back
// before it gets there, as a calibration can in the corners of a wide picture.
func (d Distortion) Undistort(u, v float64) (x, y float64, ok bool) {
	ray, ok := d.solve(mgl64.Vec2{u, v})
	if angle := ray.Len(); d.Fisheye && angle > 0 {
		ray, ok = ray.Mul(math.Tan(angle)/angle), ok && angle < math.Pi/2
	}
	if !ok {
		return 0, 0, false
	}
	return ray[0], ray[1], true
}

// solve inverts the polynomial by Newton's method. A polynomial that turns back
// has further solutions, which no real lens has. So the search starts on the
// axis, takes short steps, and never steps to where the picture is mirrored.
func (d Distortion) solve(target mgl64.Vec2) (mgl64.Vec2, bool) {
	const (
		tolerance = 1e-9 // a thousandth of a pixel, even at a focal length of a million
		maxTries  = 48
	)
	var p mgl64.Vec2
	step, miss := target, target.LenSqr()
	for range maxTries {
		if miss <= tolerance*tolerance {
			return p, true
		}
		if longest := 0.5 + 0.25*p.LenSqr(); step.LenSqr() > longest*longest {
			step = step.Mul(longest / step.Len())
		}
		at, j := d.polynomial(p.Add(step))
		rest, det := target.Sub(at), j.Det()
		if det > 0 && j[0] > 0 && rest.LenSqr() < miss {
			p, miss = p.Add(step), rest.LenSqr()
			step = mgl64.Vec2{(j[3]*rest[0] - j[2]*rest[1]) / det, (j[0]*rest[1] - j[1]*rest[0]) / det}
		} else {
			step = step.Mul(0.5)
		}
	}
	return p, false
}

// polynomial applies the radial and tangential terms to p, and gives their Jacobian there.
func (d *Distortion) polynomial(p mgl64.Vec2) (at mgl64.Vec2, jacobian mgl64.Mat2) {
	k, q, p1, p2 := &d.Radial, &d.Denominator, d.Tangential[0], d.Tangential[1]
	x, y := p[0], p[1]
	r2 := x*x + y*y
	divisor := 1 + r2*(q[0]+r2*(q[1]+r2*q[2]))
	scale := (1 + r2*(k[0]+r2*(k[1]+r2*(k[2]+r2*k[3])))) / divisor
	// slope is the derivative of scale by r².
	slope := (k[0] + r2*(2*k[1]+r2*(3*k[2]+r2*4*k[3])) - scale*(q[0]+r2*(2*q[1]+r2*3*q[2]))) / divisor

	at = mgl64.Vec2{x*scale + 2*p1*x*y + p2*(r2+2*x*x), y*scale + 2*p2*x*y + p1*(r2+2*y*y)}
	across := 2 * (x*y*slope + p1*x + p2*y)
	return at, mgl64.Mat2{scale + 2*x*x*slope + 2*p1*y + 6*p2*x, across, across, scale + 2*y*y*slope + 2*p2*x + 6*p1*y}
}
