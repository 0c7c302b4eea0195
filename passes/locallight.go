package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	// cubeFaces is the number of maps that a point light has.
	cubeFaces = 6
	// farthestMappedLight is in radii of the scene. From farther off, float32 would round vertices
	// by whole texels. Drawing the map from this distance instead turns a ray by 0.001 radians at most.
	farthestMappedLight = 1000
	// nearestCaster is the light's near plane, in radii of the scene. Depth is
	// stored linearly, so a close one costs no precision.
	nearestCaster = 1e-4
)

// faceAxes are the directions of a point light's maps, in the order that <shadow.glsl> expects.
var faceAxes = [cubeFaces]mgl64.Vec3{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}

// fitLocalLight returns a spot light's one view or a point light's six. Each is cropped to
// the scene, so that a light outside it wastes no texels. They share their texel size and
// their planes, so that a filter gives the same result on both sides of a seam. Nothing
// in them depends on the camera.
func fitLocalLight(camera *Shot, size int) (fit cascadeFit) {
	bounds, eye := sweptBounds(camera), camera.lightWithin(farthestMappedLight)
	radius := bounds.Radius()
	axes, limit := faceAxes, 1.0 // the tangent of half the field of view
	fit.count = cubeFaces
	if camera.Light.Type == SpotLight {
		fit.count = 1
		axes[0], limit = spotView(camera, bounds, eye)
	}

	closest := nearestCaster * radius
	seen := scene.EmptyBox()
	var centers [cubeFaces]mgl64.Vec3
	width := 0.0
	for i := range fit.count {
		face := &fit.cascades[i].Shot
		*face = lightShot(camera, size)
		face.Eye, face.Target, face.Up = eye, eye.Add(axes[i].Mul(radius)), mgl64.Vec3{0, 1, 0}
		extent := perspectiveExtent(bounds, face.ViewMatrix(mgl64.Vec3{}), closest, limit)
		if !extent.Empty() {
			seen, centers[i], width = seen.Union(extent), extent.Center(), max(width, widthOf(extent))
		}
	}
	if width == 0 { // the light misses the scene, so any view will do
		seen, width = scene.Box{Min: mgl64.Vec3{0, 0, closest}, Max: mgl64.Vec3{0, 0, radius}}, 2*limit
	}

	width /= innerShare(size, camera.Light.Type)
	for i := range fit.count {
		face := &fit.cascades[i].Shot
		face.FOV = 2 * mgl64.RadToDeg(math.Atan(width/2))
		face.Shift = mgl64.Vec2{-centers[i][0] / width, centers[i][1] / width}
		// The margin keeps surfaces clear of depth 1, which means that the light meets nothing.
		face.Near, face.Far = seen.Min[2], seen.Max[2]+radius/50
	}
	return fit
}

// spotView returns the axis of a spot's map, and the tangent of half its field of view.
// It follows the cone, unless the whole scene fits in a narrower one.
func spotView(camera *Shot, bounds scene.Box, eye mgl64.Vec3) (axis mgl64.Vec3, limit float64) {
	halfAngle, toScene := mgl64.DegToRad(camera.Light.Angle)/2, bounds.Center().Sub(eye)
	if distance := toScene.Len(); distance > bounds.Radius() {
		sceneAngle := math.Asin(bounds.Radius() / distance)
		if moved := eye != camera.Light.Position; moved || sceneAngle < halfAngle {
			return toScene.Normalize(), math.Tan(sceneAngle)
		}
	}
	// A cone narrower than the scene at its farthest would magnify float32's rounding.
	return camera.ToLight.Mul(-1), max(math.Tan(halfAngle), 1.0/farthestMappedLight)
}

// perspectiveExtent bounds the part of a box that a view sees beyond its near plane. The result's
// x and y are tangents, from −limit to limit, and its z is distance along the view's axis.
func perspectiveExtent(box scene.Box, toView mgl64.Mat4, near, limit float64) scene.Box {
	var corners [8]mgl64.Vec3
	for i := range corners {
		corner := box.Min
		for axis := range corner {
			if i>>axis&1 == 1 {
				corner[axis] = box.Max[axis]
			}
		}
		corners[i] = mgl64.TransformCoordinate(corner, toView)
		corners[i][2] *= -1
	}
	extent := scene.EmptyBox()
	include := func(p mgl64.Vec3) {
		z := max(p[2], near)
		projected := mgl64.Vec3{p[0] / z, p[1] / z, z}
		extent = extent.Union(scene.Box{Min: projected, Max: projected})
	}
	for i, corner := range corners {
		if corner[2] < near {
			continue
		}
		include(corner)
		for axis := range 3 { // where the corner's three edges cross the near plane
			if other := corners[i^(1<<axis)]; other[2] < near {
				include(corner.Add(other.Sub(corner).Mul((corner[2] - near) / (corner[2] - other[2]))))
			}
		}
	}
	for axis := range 2 {
		extent.Min[axis], extent.Max[axis] = max(extent.Min[axis], -limit), min(extent.Max[axis], limit)
		if extent.Min[axis] > extent.Max[axis] {
			return scene.EmptyBox()
		}
	}
	return extent
}
