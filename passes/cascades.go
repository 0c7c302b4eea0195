package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	maxCascades = 4
	// sunBorders is how many times wider one of the sun's cascades is than its border.
	sunBorders = 32
	// widthSteps is how many widths a cascade may have for each doubling. More
	// would waste fewer texels, but the edges shift each time the width changes.
	widthSteps = 4
)

// A cascade is one of the light's views. Each of the sun's covers one slice of the camera's view.
type cascade struct {
	Shot
	slice
}

// A cascadeFit is all of a light's views. They share their planes, between which depth runs from 0 to 1.
type cascadeFit struct {
	cascades [max(maxCascades, cubeFaces)]cascade
	count    int
	// clip holds all that can cast a shadow. What lies outside the planes is drawn as if on them.
	clip scene.Span
	// lightScale is less than 1 if a local light is drawn from nearer than it is.
	lightScale float64
}

// widestFilter is the radius in texels that a filter may have. A spot or point
// light needs more than the sun, because it is larger in the sky of what is near it.
func widestFilter(size int, light LightType) int {
	if light == Sun {
		return max(size/sunBorders, 2)
	}
	return max(size/16, 2)
}

// innerShare is the share of a cascade's side that lies inside its border. The border
// has room for the filter, and for snapping, blending and the normal bias.
func innerShare(size int, light LightType) float64 {
	return float64(size-2*(widestFilter(size, light)+3)) / float64(size)
}

// fitCascades gives each slice a cascade of size texels a side, which covers as much of the
// slice as any caster can shade. Each has one of a few fixed widths and moves by whole texels,
// so that a moving camera sees the same texels in the same places.
func fitCascades(view *splitter, slices []slice, size int) (fit cascadeFit) {
	camera := view.camera
	sun, whole := sunShot(camera, sweptBounds(camera), size)
	toSun := sun.ViewMatrix(mgl64.Vec3{})

	depths := scene.EmptyBox()
	for _, c := range view.casters {
		depths = depths.Union(c.near.Transform(toSun))
	}
	move := camera.ToLight.Mul(depths.Max[2])
	sun.Eye, sun.Target = sun.Eye.Add(move), sun.Target.Add(move)
	sun.Far = depths.Max[2] - depths.Min[2]
	fit.clip = scene.Span{Near: depths.Max[2] - whole.Max[2], Far: depths.Max[2] - whole.Min[2]}

	held := scene.EmptyBox() // the casters that the last cascade holds whole
	for _, slice := range slices {
		casters := scene.EmptyBox()
		for _, c := range view.casters {
			if span := view.rangeOf(c.shadow); span.Near <= slice.end && span.Far >= slice.from {
				casters = casters.Union(c.Box.Transform(toSun))
			}
		}
		if fit.count > 0 && held.Union(casters) == held { // another cascade would be a copy of the last, or empty
			last := &fit.cascades[fit.count-1]
			last.fadeFrom, last.end, last.inFocus = slice.fadeFrom, slice.end, last.inFocus || slice.inFocus
			continue
		}
		if casters.Empty() {
			casters = view.casters[0].Box.Transform(toSun)
		}

		covered, diameter := sliceOf(camera, slice.from, slice.end, toSun)
		needed := min(max(diameter, slice.leastWidth), max(widthOf(casters), view.penumbraWidth()))
		steps := max(math.Floor(widthSteps*math.Log2(widthOf(whole)/needed)), 0)
		width := widthOf(whole) * math.Exp2(-steps/widthSteps)
		held = scene.EmptyBox()
		if width >= widthOf(casters) || steps == 0 {
			covered, held = casters, casters
		}
		c := &fit.cascades[fit.count]
		fit.count++
		*c = cascade{sun, slice}
		c.Ortho = width / innerShare(size, Sun)
		for axis, sign := range [2]float64{-1, 1} { // a shift moves the picture, and its y points down
			low := mgl64.Clamp(covered.Min[axis], casters.Min[axis], casters.Max[axis])
			high := mgl64.Clamp(covered.Max[axis], casters.Min[axis], casters.Max[axis])
			c.Shift[axis] = sign * steadyCenter(low, high, width, c.Ortho/float64(size)) / c.Ortho
		}
	}
	return fit
}

// lightShot returns the start of a square view from the light. It leaves out
// all that cannot change the map, so that comparing two shots tells whether it has.
func lightShot(camera *Shot, size int) Shot {
	shot := Shot{Scene: camera.Scene, Bounds: camera.Bounds, PointSize: camera.PointSize}
	shot.Width, shot.Height = size, size
	if camera.Scene.Spin != (mgl64.Vec3{}) {
		shot.Time = camera.Time
	}
	return shot
}

// sunShot returns what all the cascades share, and the bounds in its view space.
// Nothing in it depends on the camera's place.
func sunShot(camera *Shot, bounds scene.Box, size int) (sun Shot, lit scene.Box) {
	sun = lightShot(camera, size)
	sun.ToLight = camera.ToLight
	sun.Target = bounds.Center()
	sun.Eye = sun.Target.Add(camera.ToLight.Mul(depthAlong(bounds, camera.ToLight) / 2)) // level with the nearest corner
	// The roll is free, so stand upright whichever axis packs the box most tightly.
	for i, up := range [...]mgl64.Vec3{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}} {
		rolled := sun.Camera
		rolled.Up = up
		if box := bounds.Transform(rolled.ViewMatrix(mgl64.Vec3{})); i == 0 || widthOf(box) < widthOf(lit) {
			sun.Up, lit = up, box
		}
	}
	return sun, lit
}

// depthAlong returns how far a box extends along a unit vector.
func depthAlong(box scene.Box, direction mgl64.Vec3) (depth float64) {
	for axis, side := range box.Max.Sub(box.Min) {
		depth += math.Abs(direction[axis]) * side
	}
	return depth
}

// widthOf returns the side of the square that a box in the light's view space fits in.
func widthOf(b scene.Box) float64 { return max(b.Max[0]-b.Min[0], b.Max[1]-b.Min[1]) }

// sliceOf returns the box, in the sun's view space, around what the camera sees
// between two z. No side is longer than diameter, whichever way the camera faces.
func sliceOf(camera *Shot, from, to float64, toSun mgl64.Mat4) (box scene.Box, diameter float64) {
	corners := cornersBetween(camera, scene.Span{Near: from, Far: to})
	box = scene.EmptyBox()
	for i, corner := range corners {
		for _, other := range corners[:i] {
			diameter = max(diameter, corner.Sub(other).Len())
		}
		p := mgl64.TransformCoordinate(corner, toSun)
		box = box.Union(scene.Box{Min: p, Max: p})
	}
	return box, diameter
}

// viewToWorld is the inverse of the shot's ViewMatrix.
func viewToWorld(shot *Shot, origin mgl64.Vec3) mgl64.Mat4 {
	right, up, back := shot.Axes()
	return mgl64.Mat4FromCols(right.Vec4(0), up.Vec4(0), back.Vec4(0), shot.Eye.Sub(origin).Vec4(1))
}

// steadyCenter returns a centre, in whole texels from zero, at which a width covers from low to high.
func steadyCenter(low, high, width, texel float64) float64 {
	return texel * roundestBetween((high-width/2)/texel-0.5, (low+width/2)/texel+0.5)
}

// roundestBetween returns the whole number from low to high that is a multiple of the highest power of
// two, or zero if it lies between them. As the range slides, the result changes about twice for each
// length of the range that it travels. That keeps a cascade in place for many frames of a moving
// camera, although no frame depends on an earlier one.
func roundestBetween(low, high float64) float64 {
	if low <= 0 && high >= 0 {
		return 0
	}
	_, exponent := math.Frexp(high)
	for step := math.Ldexp(1, exponent); step >= 1; step /= 2 {
		if multiple := math.Ceil(low/step) * step; multiple <= high {
			return multiple
		}
	}
	return math.Round((low + high) / 2)
}
