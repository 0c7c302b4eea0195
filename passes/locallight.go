package passes

import (
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	// cubeFaces is the number of maps that a point light has.
	cubeFaces = 6
	// farthestMappedLight is in radii of the casters. From farther off, float32 would round vertices
	// by whole texels. Drawing the map from this distance instead turns a ray by 0.001 radians at most.
	farthestMappedLight = 1000
	// narrowestView is a tangent. A narrower one would magnify float32's rounding in the same way.
	narrowestView = 1.0 / farthestMappedLight
	// nearestCaster is the light's near plane, in radii of the scene's subject. Depth is
	// stored linearly, so a close one costs no precision.
	nearestCaster = 1e-4
)

// faceAxes are the directions of a point light's maps, in the order that <shadow.glsl> expects.
var faceAxes = [cubeFaces]mgl64.Vec3{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}

// fitLocalLight returns a spot light's one view or a point light's six. Each is cropped to the
// casters, so that a light outside them wastes no texels. They share their texel size and their
// planes, so that a filter gives the same result on both sides of a seam.
func fitLocalLight(view *splitter, size int) (fit cascadeFit) {
	camera, bounds, shaded := view.camera, scene.EmptyBox(), scene.EmptyBox()
	for _, c := range view.casters {
		bounds, shaded = bounds.Union(c.Box), shaded.Union(c.near)
	}
	eye, radius := camera.lightWithin(farthestMappedLight, bounds), bounds.Radius()
	fit.lightScale = min(farthestMappedLight*radius/camera.Light.Position.Sub(bounds.Center()).Len(), 1)
	axes, limit := faceAxes, 1.0 // the tangent of half the field of view
	fit.count = cubeFaces
	if camera.Light.Type == SpotLight {
		fit.count = 1
		axes[0], limit = spotView(camera, bounds, eye)
	}

	closest := nearestCaster * min(radius, camera.Subject().Radius())
	fit.clip = scene.Span{Near: closest, Far: math.Inf(1)}
	depths, width, widthInView := scene.EmptyBox(), 0.0, 0.0
	viewCorners := cornersBetween(camera, view.seen)
	var casters, inView [cubeFaces]scene.Box // as each face sees them
	for i := range fit.count {
		face := &fit.cascades[i].Shot
		*face = lightShot(camera, size)
		face.Eye, face.Target, face.Up = eye, eye.Add(axes[i].Mul(radius)), mgl64.Vec3{0, 1, 0}
		toFace := face.ViewMatrix(mgl64.Vec3{})
		casters[i] = perspectiveExtent(cornersOf(bounds), toFace, closest, limit)
		inView[i] = perspectiveExtent(viewCorners, toFace, closest, limit)
		if !casters[i].Empty() {
			depths = depths.Union(perspectiveExtent(cornersOf(shaded), toFace, closest, limit))
			width, widthInView = max(width, widthOf(casters[i])), max(widthInView, widthOf(inView[i]))
		}
	}
	if width == 0 { // the light misses the casters, so any view will do
		depths, width = scene.Box{Min: mgl64.Vec3{0, 0, closest}, Max: mgl64.Vec3{0, 0, radius}}, 2*limit
	}

	// Only where that leaves the texels coarse do the maps follow the camera, as the sun's do.
	inner, whole := innerShare(size, camera.Light.Type), width
	if z, coarse, known := view.coarseTexel(); known {
		fine := coarse / 4 / middleOfView(camera, z).Sub(eye).Len() * inner * float64(size)
		for width > fine && width/2 > max(widthInView, narrowestView) {
			width /= 2
		}
	}
	for i := range fit.count {
		face, center := &fit.cascades[i].Shot, casters[i].Center()
		for axis := 0; axis < 2 && width < whole && !inView[i].Empty(); axis++ {
			center[axis] = steadyCenter(inView[i].Min[axis], inView[i].Max[axis], width, width/inner/float64(size))
		}
		face.FOV = 2 * mgl64.RadToDeg(math.Atan(width/inner/2))
		face.Shift = mgl64.Vec2{-center[0], center[1]}.Mul(inner / width)
		// The margin keeps surfaces clear of depth 1, which means that the light meets nothing.
		face.Near, face.Far = depths.Min[2], depths.Max[2]+radius/50
	}
	return fit
}

// spotView returns the axis of a spot's map, and the tangent of half its field of view.
// It follows the cone, unless all the casters fit in a narrower one.
func spotView(camera *Shot, bounds scene.Box, eye mgl64.Vec3) (axis mgl64.Vec3, limit float64) {
	halfAngle, toScene := mgl64.DegToRad(camera.Light.Angle)/2, bounds.Center().Sub(eye)
	if distance := toScene.Len(); distance > bounds.Radius() {
		sceneAngle := math.Asin(bounds.Radius() / distance)
		if moved := eye != camera.Light.Position; moved || sceneAngle < halfAngle {
			return toScene.Normalize(), math.Tan(sceneAngle)
		}
	}
	return camera.ToLight.Mul(-1), max(math.Tan(halfAngle), narrowestView)
}

// perspectiveExtent bounds the part of a solid that a view sees beyond its near plane. The result's
// x and y are tangents, from −limit to limit, and its z is distance along the view's axis.
func perspectiveExtent(corners solid, toView mgl64.Mat4, near, limit float64) scene.Box {
	for i, corner := range corners {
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
