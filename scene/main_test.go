package scene

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"
)

func number(t *rapid.T, label string, low, high float64) float64 {
	return rapid.Float64Range(low, high).Draw(t, label)
}

// magnitude draws a number between two powers of ten.
func magnitude(t *rapid.T, label string, low, high float64) float64 {
	return math.Pow(10, number(t, label, low, high))
}

func vector(t *rapid.T, label string, reach float64) mgl64.Vec3 {
	return mgl64.Vec3{number(t, label, -1, 1), number(t, label, -1, 1), number(t, label, -1, 1)}.Mul(reach)
}

func direction(t *rapid.T, label string) mgl64.Vec3 {
	return mgl64.SphericalToCartesian(1, number(t, label, 0, math.Pi), number(t, label, -math.Pi, math.Pi))
}

func corners(b Box) (points [8]mgl64.Vec3) {
	for i := range points {
		for axis := range 3 {
			points[i][axis] = [2]mgl64.Vec3{b.Min, b.Max}[i>>axis&1][axis]
		}
	}
	return points
}

// project takes a point through the matrices that the GPU is given, and returns
// its position in the picture and its stored depth.
func project(v View, p mgl64.Vec3) (x, y, stored float64) {
	ndc := mgl64.TransformCoordinate(p, v.Projection().Mul4(v.ViewMatrix(mgl64.Vec3{})))
	return (ndc[0] + 1) / 2 * float64(v.Width), (ndc[1] + 1) / 2 * float64(v.Height), ndc[2]
}

func inFrustum(v View, p mgl64.Vec3) bool {
	x, y, stored := project(v, p)
	return x >= 0 && x <= float64(v.Width) && y >= 0 && y <= float64(v.Height) && stored > 0 && stored < 1
}

func wantNear(t rapid.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func wantVector(t rapid.TB, what string, got, want mgl64.Vec3, tolerance float64) {
	t.Helper()
	if !(got.Sub(want).Len() <= tolerance) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
