package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	maxCascades = 4
	// fadeShare is how much of its range a cascade shares with the next, to hide the seam.
	fadeShare = 0.15
	// widthSteps is how many widths a cascade may have for each doubling. More
	// would waste fewer texels, but the edges shift each time the width changes.
	widthSteps = 4
)

// A cascade is one of the light's views. Each of the sun's covers one slice of the camera's view.
type cascade struct {
	Shot
	// The next cascade takes over between these distances along the camera's axis.
	fadeFrom, end float64
}

type cascadeFit struct {
	cascades [max(maxCascades, cubeFaces)]cascade
	count    int
}

// widestFilter is the radius in texels that a filter may have. A spot or point
// light needs more than the sun, because it is larger in the sky of what is near it.
func widestFilter(size int, light LightType) int {
	if light == Sun {
		return max(size/32, 2)
	}
	return max(size/16, 2)
}

// innerShare is the share of a cascade's side that lies inside its border. The border
// has room for the filter, and for snapping, blending and the normal bias.
func innerShare(size int, light LightType) float64 {
	return float64(size-2*(widestFilter(size, light)+3)) / float64(size)
}

// fitCascades covers what the camera can see of the scene with up to count
// cascades, of size texels a side. Each has one of a few fixed widths and moves by
// whole texels, so that a moving camera sees the same texels in the same places.
func fitCascades(camera *Shot, count, size int, logarithmic float64) (fit cascadeFit) {
	bounds := sweptBounds(camera)
	sun, lit := sunShot(camera, bounds, size)
	toSun := sun.ViewMatrix(mgl64.Vec3{})
	sceneWidth := widthOf(lit)

	first, last := visibleRange(camera, bounds)
	from, previousEnd := first, first
	for fit.count < count {
		c := &fit.cascades[fit.count]
		fit.count++
		share := float64(fit.count) / float64(count)
		c.end = first + (last-first)*share
		if camera.Ortho == 0 {
			c.end += logarithmic * (first*math.Pow(last/first, share) - c.end)
		}
		c.fadeFrom = c.end - fadeShare*(c.end-previousEnd)

		slice, diameter := sliceOf(camera, from, c.end, toSun)
		steps := max(math.Floor(widthSteps*math.Log2(sceneWidth/diameter)), 0)
		width := sceneWidth * math.Exp2(-steps/widthSteps)
		c.Shot = sun
		c.Ortho = width / innerShare(size, Sun)
		texel := c.Ortho / float64(size)
		for axis, sign := range [2]float64{-1, 1} { // a shift moves the picture, and its y points down
			low := mgl64.Clamp(slice.Min[axis], lit.Min[axis], lit.Max[axis])
			high := mgl64.Clamp(slice.Max[axis], lit.Min[axis], lit.Max[axis])
			// Any centre in this range covers the slice. The roundest stays the same for longest.
			c.Shift[axis] = sign * roundestBetween((high-width/2)/texel-0.5, (low+width/2)/texel+0.5) / float64(size)
		}
		if steps == 0 {
			break // it holds the whole scene, so the rest would be copies of it
		}
		from, previousEnd = c.fadeFrom, c.end
	}
	return fit
}

// sweptBounds returns a box with some size that holds the scene at every moment.
func sweptBounds(shot *Shot) scene.Box {
	center, radius := shot.Bounds.Center(), shot.Bounds.Radius()
	if shot.Scene.Spin != (mgl64.Vec3{}) {
		center, radius = shot.Scene.Origin, radius+center.Sub(shot.Scene.Origin).Len()
	} else if !shot.Bounds.Empty() {
		// The margin gives a flat model depth, and keeps every surface off the near and far planes.
		return grown(shot.Bounds, radius/100)
	}
	return grown(scene.Box{Min: center, Max: center}, radius)
}

func grown(b scene.Box, by float64) scene.Box {
	margin := mgl64.Vec3{by, by, by}
	return scene.Box{Min: b.Min.Sub(margin), Max: b.Max.Add(margin)}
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
	// Half the box's depth along the light puts the near plane on its nearest corner.
	reach := 0.0
	for axis, side := range bounds.Max.Sub(bounds.Min) {
		reach += math.Abs(camera.ToLight[axis]) * side / 2
	}
	sun.Target, sun.Far = bounds.Center(), 2*reach
	sun.Eye = sun.Target.Add(camera.ToLight.Mul(reach))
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

// widthOf returns the side of the square that a box in the light's view space fits in.
func widthOf(b scene.Box) float64 { return max(b.Max[0]-b.Min[0], b.Max[1]-b.Min[1]) }

// visibleRange returns the z between which the camera can see the sphere around
// bounds. In perspective it holds for every direction that the camera could face,
// so that looking around does not resize the cascades.
func visibleRange(camera *Shot, bounds scene.Box) (first, last float64) {
	_, _, back := camera.Axes()
	toEye, radius := camera.Eye.Sub(bounds.Center()), bounds.Radius()
	first, last = toEye.Dot(back)-radius, toEye.Dot(back)+radius
	cutShort := camera.Far < last-0.1*radius // a far plane that is fitted to the scene turns with the camera
	if camera.Ortho == 0 {
		longestRay := 0.0
		for _, corner := range pictureCorners(camera, 1) {
			longestRay = max(longestRay, corner.Len())
		}
		first, last = (toEye.Len()-radius)/longestRay, toEye.Len()+radius
	}
	if cutShort {
		last = camera.Far
	}
	first = max(first, camera.Near)
	if first >= last {
		return camera.Near, camera.Near + radius // nothing is in view, so any range will do
	}
	return first, last
}

// pictureCorners returns the picture's corners at z, in view space.
func pictureCorners(camera *Shot, z float64) (corners [4]mgl64.Vec3) {
	for i := range corners {
		corners[i] = camera.ViewPoint(float64(i%2*camera.Width), float64(i/2*camera.Height), z)
	}
	return corners
}

// sliceOf returns the box, in the sun's view space, around what the camera sees
// between two z. No side is longer than diameter, whichever way the camera faces.
func sliceOf(camera *Shot, from, to float64, toSun mgl64.Mat4) (box scene.Box, diameter float64) {
	near, far := pictureCorners(camera, from), pictureCorners(camera, to)
	corners := [...]mgl64.Vec3{near[0], near[1], near[2], near[3], far[0], far[1], far[2], far[3]}
	viewToSun := toSun.Mul4(viewToWorld(camera, mgl64.Vec3{}))
	box = scene.EmptyBox()
	for i, corner := range corners {
		for _, other := range corners[:i] {
			diameter = max(diameter, corner.Sub(other).Len())
		}
		p := mgl64.TransformCoordinate(corner, viewToSun)
		box = box.Union(scene.Box{Min: p, Max: p})
	}
	return box, diameter
}

// viewToWorld is the inverse of the shot's ViewMatrix.
func viewToWorld(shot *Shot, origin mgl64.Vec3) mgl64.Mat4 {
	right, up, back := shot.Axes()
	return mgl64.Mat4FromCols(right.Vec4(0), up.Vec4(0), back.Vec4(0), shot.Eye.Sub(origin).Vec4(1))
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
