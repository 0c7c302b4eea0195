package scene

import "math"

const (
	// depthTolerance is the relative error in z that automatic planes stay within, if they can.
	depthTolerance = 1e-3
	// shapeTolerance is the same for the error as a share of the picture's height.
	shapeTolerance = 5e-4
	// nearClearance keeps geometry far enough behind the near plane that rounding cannot clip it.
	nearClearance = 1 + depthTolerance
)

// A Span is a range of z, the distance along the view axis.
type Span struct{ Near, Far float64 }

// FitPlanes moves the planes that given leaves open, if they would cut off anything
// in view or a depth buffer of that many bits could not hold it to 0.1%, or keep its shape.
// Otherwise the view stays exactly as it is. The scene is posed at the given time.
//
// If the planes were moved, it also returns the span of the geometry in view,
// hidden or not. [View.Resolves] says whether they now hold that well enough.
// Only the first call that has to look at single triangles allocates.
func (e *Extent) FitPlanes(view View, given Framing, depthBits int, seconds float64) (fitted View, seen Span) {
	if given.Near.Given && given.Far.Given || e.Bounds.Empty() {
		return view, Span{}
	}
	toView := view.ViewMatrix(e.scene.Origin).Mul4(e.scene.Pose(seconds))
	allowed := Span{given.Near.Or(0), given.Far.Or(math.Inf(1))}

	// The bounding box settles it for a camera that stands clear of the scene.
	box, z := e.Bounds.moved(e.scene.Origin.Mul(-1)), toView.Row(2).Mul(-1)
	near, far := box.heights(&z)
	atMost := Span{max(near, allowed.Near), min(far, allowed.Far)}
	if atMost.Near > atMost.Far || view.holds(atMost, given, depthBits) {
		return view, Span{}
	}

	search := e.search(view, seconds)
	// Inside the scene, a look at what is around the eye usually settles it.
	if safe := view.Near * nearClearance; view.holds(Span{safe, atMost.Far}, given, depthBits) {
		if _, cut := search.nearestIn(Span{allowed.Near, safe}); !cut {
			return view, Span{}
		}
	}
	seen, anything := search.spanIn(allowed)
	seen = Span{max(seen.Near, atMost.Near), min(seen.Far, atMost.Far)}
	if !anything || view.holds(seen, given, depthBits) {
		return view, Span{}
	}
	planes := view.planesAround(seen)
	view.Near = given.Near.Or(planes.Near)
	if !given.Far.Given && (planes.Far < view.Far || !view.reaches(seen.Far, depthBits)) {
		view.Far = planes.Far
	}
	return view, seen
}

// holds reports whether v's planes suit geometry that lies within a span.
func (v View) holds(seen Span, given Framing, bits int) bool {
	return (given.Near.Given || seen.Near >= v.Near*nearClearance) &&
		(given.Far.Given || v.reaches(seen.Far, bits)) && v.Resolves(seen, bits) && v.keepsShapeAt(seen.Near) && v.keepsShapeAt(seen.Far)
}

// keepsShapeAt reports whether float32 holds z to a small share of the picture's height. From a distant
// orthographic eye or through a long lens, 0.1% of z can be more than all that is in view.
func (v View) keepsShapeAt(z float64) bool {
	_, focal := v.Focal()
	height := float64(v.Height) / focal
	if v.Ortho == 0 {
		height *= z
	}
	return v.errorAt(z, 32) <= shapeTolerance*height
}

// reaches reports whether z is safely short of the far plane. What rounds to that
// plane's value is taken for the background.
func (v View) reaches(z float64, bits int) bool { return z+2*v.errorAt(z, bits) < v.Far }

// planesAround leaves room for rounding on both sides of a span. The planes move
// in steps, so that stored values and shadow cascades do not change with every
// small movement of the camera.
func (v View) planesAround(seen Span) Span {
	const (
		stepsPerDoubling = 8
		// float32 must hold the near plane's reciprocal, and the far plane itself.
		least, most = 1e-30, math.MaxFloat32
	)
	stepped := func(z float64, round func(float64) float64) float64 {
		return math.Exp2(round(stepsPerDoubling*math.Log2(z)) / stepsPerDoubling)
	}
	if v.Ortho > 0 {
		return Span{stepped(max(0.99*seen.Near-1e-4*seen.Far, 0), math.Floor), stepped(1.01*seen.Far, math.Ceil)}
	}
	// In perspective a distant far plane costs almost no precision, and a close
	// one would leave the farthest surface a rounding error from the background.
	return Span{stepped(max(0.99*seen.Near, least), math.Floor), min(stepped(max(2*seen.Far, 2*least), math.Ceil), most)}
}

// Resolves reports whether a depth buffer of that many bits holds every z within a
// span to 0.1%. Bits is as for [View.Step].
func (v View) Resolves(seen Span, bits int) bool {
	// No format holds a share of zero. An orthographic camera that cuts through a
	// surface is judged a little way in.
	near := seen.Near
	if near == 0 {
		near = depthTolerance * seen.Far
	}
	return v.errorAt(near, bits) <= depthTolerance*near && v.errorAt(seen.Far, bits) <= depthTolerance*seen.Far
}

// errorAt returns how far a z that is read back may be from the truth. The format
// rounds it once, and the float32 arithmetic before that a few times.
func (v View) errorAt(z float64, bits int) float64 {
	const arithmeticSteps = 2
	if bits == 32 {
		return arithmeticSteps * v.Step(z, 32)
	}
	return v.Step(z, bits)/2 + arithmeticSteps*v.Step(z, 32)
}
