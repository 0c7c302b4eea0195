package scene

import (
	"math"
	"strings"
	"testing"

	"github.com/go-gl/mathgl/mgl64"
	"pgregory.net/rapid"

	"github.com/depthlookup/depthlookup/internal/property"
)

var unitBox = Box{mgl64.Vec3{-1, -1, -1}, mgl64.Vec3{1, 1, 1}}

func anyBox(t *rapid.T) Box {
	size := magnitude(t, "size", -3, 6)
	a := vector(t, "corner", 100*size)
	b := a.Add(direction(t, "diagonal").Mul(size))
	return Box{a, a}.Union(Box{b, b})
}

func TestFitSeesTheWholeBox(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		bounds := anyBox(t)
		f := Framing{
			Target:      Optional[mgl64.Vec3]{bounds.Min, rapid.Bool().Draw(t, "has target")},
			Up:          Given(direction(t, "up")),
			FOV:         Given(number(t, "fov", 5, 150)),
			PixelAspect: Given(number(t, "pixel aspect", 0.25, 2)),
		}
		v := View{Width: rapid.IntRange(100, 2000).Draw(t, "width"), Height: 500}
		var err error
		if v.Camera, err = f.Fit(bounds, float64(v.Width)/500); err != nil {
			t.Fatal(err)
		}
		for _, corner := range corners(bounds) {
			if !inFrustum(v, corner) {
				t.Fatalf("%+v does not see %v", v, corner)
			}
		}
	})
}

func TestFitPlanesHoldWhatIsAheadOfAnyEye(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		bounds := anyBox(t)
		eye := bounds.Center().Add(vector(t, "eye", 5*bounds.Radius()))
		forward := direction(t, "forward")
		c, err := Framing{Eye: Given(eye), Target: Given(eye.Add(forward))}.Fit(bounds, 1)
		if err != nil || c.Far/c.Near > widestDepthRatio+1e-6 {
			t.Fatalf("planes at %v and %v: %v", c.Near, c.Far, err)
		}
		for _, corner := range corners(bounds) {
			if z := corner.Sub(eye).Dot(forward); z >= c.Far || z < c.Near && z > c.Far/widestDepthRatio {
				t.Fatalf("planes at %v and %v clip a corner at %v", c.Near, c.Far, z)
			}
		}
	})
}

func TestFitChoosesOnePlaneToSuitTheOther(t *testing.T) {
	for _, f := range []Framing{{Near: Given(1e6)}, {Far: Given(1e-6)}, {Far: Given(math.Inf(1))}, {Near: Given(0.0), Ortho: Given(1.0)}} {
		c, err := f.Fit(unitBox, 1)
		if err != nil || c.Near != f.Near.Or(c.Near) || c.Far != f.Far.Or(c.Far) {
			t.Errorf("%+v gives planes at %v and %v: %v", f, c.Near, c.Far, err)
		}
	}
}

func TestFitRefusals(t *testing.T) {
	for want, f := range map[string]Framing{
		"--up is zero":                          {Up: Given(mgl64.Vec3{})},
		"--eye equals --target":                 {Eye: Given(mgl64.Vec3{})},
		"--near 2 is not less than --far 1":     {Near: Given(2.0), Far: Given(1.0)},
		"--near 0 is too close":                 {Near: Given(0.0)},
		"--ortho cannot be used with --far inf": {Ortho: Given(1.0), Far: Given(math.Inf(1))},
		"beyond what float32 holds":             {Eye: Given(mgl64.Vec3{1e39, 0, 0}), Near: Given(1.0)},
	} {
		if _, err := f.Fit(unitBox, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOrKeepsOnlyWhatStillApplies(t *testing.T) {
	here, there := Given(mgl64.Vec3{1, 2, 3}), Given(mgl64.Vec3{4, 5, 6})
	near, far, lens := Given(1.0), Given(10.0), Given(30.0)
	perspective := Framing{Eye: here, Near: near, Far: far}
	orthographic := Framing{Ortho: lens, Near: Given(0.0), Far: far}
	for name, c := range map[string]struct{ given, fallback, want Framing }{
		"nothing":        {Framing{}, perspective, perspective},
		"the same eye":   {Framing{Eye: here}, perspective, perspective},
		"another eye":    {Framing{Eye: there}, perspective, Framing{Eye: there}},
		"near past far":  {Framing{Near: Given(20.0)}, perspective, Framing{Eye: here, Near: Given(20.0)}},
		"far short":      {Framing{Far: Given(0.5)}, perspective, Framing{Eye: here, Far: Given(0.5)}},
		"to ortho":       {Framing{Ortho: lens}, perspective, Framing{Eye: here, Ortho: lens}},
		"to perspective": {Framing{FOV: lens}, orthographic, Framing{FOV: lens, Far: far}},
	} {
		if got := c.given.Or(c.fallback); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestUpright(t *testing.T) {
	d := mgl64.Vec3{2, 3, 6}
	wantVector(t, "with y up", Upright(mgl64.Vec3{0, 5, 0}, d), d.Mul(1.0/7), 1e-15)
	wantVector(t, "with z up", Upright(mgl64.Vec3{0, 0, 1}, d), mgl64.Vec3{2, -6, 3}.Mul(1.0/7), 1e-15)
	property.Check(t, func(t *rapid.T) {
		up := direction(t, "up")
		wantNear(t, "the rise", Upright(up, d).Dot(up), 3.0/7, 1e-12)
	})
}
