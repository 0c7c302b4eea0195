package passes

import (
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

const (
	// slabAtlasSide is the side of the four RGBA8 textures that hold one axis's maps.
	// They are all the memory that the maps ever take: 64 MiB.
	slabAtlasSide = 2048
	// A tile of the atlas is one draw. Its 16 channels serve 8 boundaries between slabs.
	boundariesPerTile = 8
	// A tile's side in texels. It grows with the number of axes, if the atlas has room.
	smallestSlabTile, largestSlabTile = 512, 1024
	maxSlabTiles                      = (slabAtlasSide / smallestSlabTile) * (slabAtlasSide / smallestSlabTile)
	// slabDepth is how far the maps reach into a scene that is much wider than its subject, in radii of that.
	slabDepth = 4
	// slabMargin is the texels left around the visible points, for lifting and jittering them.
	slabMargin = 4
)

// slabAxes spreads axes evenly over a hemisphere, along a Fibonacci spiral. They
// are ordered so that the first few are spread out too, for a picture that is
// still being refined.
func slabAxes(count int) []mgl64.Vec3 {
	stride := int(float64(count) * (math.Sqrt2 - 1))
	for greatestCommonDivisor(stride, count) != 1 {
		stride++
	}
	axes := make([]mgl64.Vec3, count)
	for i := range axes {
		turn := float64((count/2 + i*stride) % count)
		height := (turn + 0.5) / float64(count)
		sin, cos := math.Sincos(turn * 2 * math.Pi / math.Phi)
		across := math.Sqrt(1 - height*height)
		axes[i] = mgl64.Vec3{cos * across, height, sin * across}
	}
	return axes
}

func greatestCommonDivisor(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// A slabFit places one axis's maps around the part of the scene that the camera sees.
type slabFit struct {
	// camera looks along the axis from the middle of the first boundary.
	camera scene.Camera
	// thickness is the distance between boundaries, in model units.
	thickness  float64
	boundaries int
	side       int // of a tile, in texels
}

// fitSlabs covers the points, which are in model space. Slabs are one radius
// thick, unless that would take more tiles than the atlas has.
func fitSlabs(points []mgl64.Vec3, axis mgl64.Vec3, radius float64, axes int) slabFit {
	fit := slabFit{camera: scene.Camera{Target: axis, Up: mgl64.Vec3{0, 1, 0}}}
	right, up, back := fit.camera.Axes()
	box := scene.EmptyBox()
	for _, point := range points {
		p := mgl64.Vec3{point.Dot(right), point.Dot(up), point.Dot(axis)}
		box = box.Union(scene.Box{Min: p, Max: p})
	}
	size, center := box.Max.Sub(box.Min), box.Center()

	const maxBoundaries = maxSlabTiles * boundariesPerTile
	fit.thickness = max(radius, size[2]/(maxBoundaries-2))
	fit.boundaries = int(size[2]/fit.thickness) + 2
	// Errors from too few axes and from too few texels shrink together at this rate.
	wanted := mgl64.Clamp(smallestSlabTile*math.Sqrt(float64(axes)/32), smallestSlabTile, largestSlabTile)
	fit.side = min(int(wanted), slabAtlasSide/int(math.Ceil(math.Sqrt(float64(fit.tiles())))))

	width := max(size[0], size[1], fit.thickness/100) // a map needs some width, even around one point
	fit.camera.Ortho = width * float64(fit.side) / float64(fit.side-2*slabMargin)
	fit.camera.Eye = right.Mul(center[0]).Add(up.Mul(center[1])).Sub(back.Mul(box.Min[2]))
	fit.camera.Target = fit.camera.Eye.Add(axis.Mul(width))
	return fit
}

func (f *slabFit) tiles() int { return (f.boundaries + boundariesPerTile - 1) / boundariesPerTile }

func (f *slabFit) columns() int { return slabAtlasSide / f.side }

// tileArea returns a tile's texels in the atlas.
func (f *slabFit) tileArea(tile int) image.Rectangle {
	corner := image.Pt(tile%f.columns(), tile/f.columns()).Mul(f.side)
	return image.Rectangle{Min: corner, Max: corner.Add(image.Pt(f.side, f.side))}
}

// usedArea returns the part of the atlas that holds tiles.
func (f *slabFit) usedArea() (area image.Rectangle) {
	for tile := range f.tiles() {
		area = area.Union(f.tileArea(tile))
	}
	return area
}

// tileView returns the view that draws a tile. It runs from one slab before the
// tile's first boundary to one slab after its last.
func (f *slabFit) tileView(tile int) scene.View {
	view := scene.View{Camera: f.camera, Width: f.side, Height: f.side}
	_, _, back := view.Axes()
	shift := back.Mul(f.thickness * float64(1-tile*boundariesPerTile))
	view.Eye, view.Target, view.Far = view.Eye.Add(shift), view.Target.Add(shift), (boundariesPerTile+1)*f.thickness
	return view
}

// slabRegion returns a box around all that is within radius of the groups in view, and the z at which
// to stop. A wide ground, a few far strays or the far side of a field would otherwise take all the texels.
// cutShort says that some of the box is in view beyond that z.
func slabRegion(shot *Shot, radius float64) (region scene.Box, far float64, cutShort bool) {
	groups := *shot
	groups.Bounds, far = shot.bulk(), shot.Far
	if parts := shot.separateParts(); parts != nil {
		inView := frustumOfView(shot.View)
		groups.Bounds = scene.EmptyBox()
		for _, part := range parts {
			if near := part.Box.Grown(radius); !part.Ground && inView.overlap(&near) != outside && shot.pixelsAcross(part.Box.Radius(), near) >= 1 {
				groups.Bounds = groups.Bounds.Union(near.Intersect(shot.Bounds))
			}
		}
	}
	region = sweptBounds(&groups)
	if subject := shot.Subject(); subject != shot.bulk() {
		seen := shot.seen()
		nearest := max(seen.Near, region.Distance(scene.Box{Min: shot.Eye, Max: shot.Eye}))
		far = min(far, nearest+slabDepth*max(subject.Radius(), radius))
		_, _, back := shot.Axes()
		cutShort = far < min(seen.Far, shot.Eye.Sub(region.Center()).Dot(back)+depthAlong(region, back)/2)
	}
	return region, far, cutShort
}

// appendVisibleCorners appends the corners, in model space, of the solid that a box shares with the camera's frustum up to far.
func appendVisibleCorners(points []mgl64.Vec3, shot *Shot, box scene.Box, far float64) []mgl64.Vec3 {
	view := shot.View
	view.Far = min(far, view.Eye.Sub(box.Center()).Len()+box.Radius())
	if view.Far <= view.Near {
		return points
	}
	boxCorners, viewCorners := cornersOf(box), cornersBetween(shot, scene.Span{Near: view.Near, Far: view.Far})
	viewPlanes := frustumOfView(view)
	var boxPlanes frustum
	for axis := range 3 {
		low, high := &boxPlanes[2*axis], &boxPlanes[2*axis+1]
		low[axis], low[3], high[axis], high[3] = 1, -box.Min[axis], -1, box.Max[axis]
	}
	return appendClippedEdges(appendClippedEdges(points, &boxCorners, &viewPlanes), &viewCorners, &boxPlanes)
}

// appendClippedEdges appends the ends of what the planes leave of a solid's 12 edges.
func appendClippedEdges(points []mgl64.Vec3, corners *solid, planes *frustum) []mgl64.Vec3 {
	for i, start := range corners {
		for bit := 1; bit < len(corners); bit *= 2 {
			if i&bit != 0 {
				continue
			}
			end, first, last := corners[i|bit], 0.0, 1.0
			for _, plane := range planes {
				switch a, b := plane.Dot(start.Vec4(1)), plane.Dot(end.Vec4(1)); {
				case a < 0 && b < 0:
					last = -1
				case a < 0:
					first = max(first, a/(a-b))
				case b < 0:
					last = min(last, a/(a-b))
				}
			}
			if edge := end.Sub(start); first <= last {
				points = append(points, start.Add(edge.Mul(first)), start.Add(edge.Mul(last)))
			}
		}
	}
	return points
}
