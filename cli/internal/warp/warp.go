// Package warp makes the picture of a distorted lens out of pinhole pictures,
// which are all that a rasteriser can draw.
//
//	lens := warp.New(view, distortion)
//	for _, pinhole := range lens.Pinholes(warp.Fine, maxSide) {
//		drawn := … // draw pinhole.Framing(framing) at pinhole.Size
//		pinhole.CopyDepth(depth, drawn)
//	}
//
// Most lenses need one pinhole. A very wide one needs several, because a pinhole's
// picture grows without limit as its view nears 180°. They share the lens's eye
// and axis, so z and view space are the same in all. Each sees twice as far to
// the side as the last, and serves the ring of pixels that the last cannot see.
package warp

import (
	"image"
	"math"

	"github.com/go-gl/mathgl/mgl32"
	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/camerafile"
	"github.com/depthlookup/depthlookup/scene"
)

const (
	// firstRing is the tangent of the widest angle that the first pinhole serves: 56°.
	firstRing = 1.5
	// maxRings reach to 89.7° from the axis.
	maxRings = 8
	noRing   = math.MaxUint8
)

// A Lens holds the ray of each pixel of a picture.
type Lens struct {
	size  image.Point
	focal mgl64.Vec2
	// rays are x to the right and y down, for each unit forward.
	rays   []mgl32.Vec2
	ringOf []uint8
	rings  [maxRings]ring
	blind  int
}

// A ring is the pixels that one pinhole serves.
type ring struct {
	pixels int
	// low and high bound its rays.
	low, high mgl64.Vec2
	// spacing is the least distance from one of its rays to the next pixel's, in
	// pixels of the lens's own pinhole.
	spacing float64
}

// New finds the rays of a picture. Of view, it uses only the size and the intrinsics.
func New(view scene.View, distortion camerafile.Distortion) *Lens {
	fx, fy := view.Focal()
	cx, cy := view.Principal()
	l := &Lens{
		size: image.Pt(view.Width, view.Height), focal: mgl64.Vec2{fx, fy},
		rays: make([]mgl32.Vec2, view.Width*view.Height), ringOf: make([]uint8, view.Width*view.Height),
	}
	for i := range l.rays {
		x, y, ok := distortion.Undistort((float64(i%view.Width)+0.5-cx)/fx, (float64(i/view.Width)+0.5-cy)/fy)
		n := 0
		for n < maxRings && max(math.Abs(x), math.Abs(y)) > firstRing*float64(int(1)<<n) {
			n++
		}
		if !ok || n == maxRings {
			l.ringOf[i] = noRing
			l.blind++
			continue
		}
		l.rays[i], l.ringOf[i] = mgl32.Vec2{float32(x), float32(y)}, uint8(n)
		l.addToRing(i)
	}
	return l
}

func (l *Lens) ray(pixel int) mgl64.Vec2 {
	return mgl64.Vec2{float64(l.rays[pixel][0]), float64(l.rays[pixel][1])}
}

// addToRing needs the rays of the pixels above and to the left.
func (l *Lens) addToRing(pixel int) {
	r, ray := &l.rings[l.ringOf[pixel]], l.ray(pixel)
	if r.pixels == 0 {
		r.low, r.high, r.spacing = ray, ray, math.Inf(1)
	}
	r.pixels++
	for axis := range ray {
		r.low[axis], r.high[axis] = min(r.low[axis], ray[axis]), max(r.high[axis], ray[axis])
	}
	for _, neighbour := range [...]int{pixel - 1, pixel - l.size.X} {
		if neighbour >= 0 && l.ringOf[neighbour] != noRing {
			apart := ray.Sub(l.ray(neighbour))
			r.spacing = min(r.spacing, math.Hypot(apart[0]*l.focal[0], apart[1]*l.focal[1]))
		}
	}
}

// Blind returns the number of pixels that have no ray in front of the camera. No pinhole serves them.
func (l *Lens) Blind() int { return l.blind }

// ViewPoint returns the point in view space that lies at z behind a pixel's centre.
func (l *Lens) ViewPoint(pixel image.Point, z float64) mgl64.Vec3 {
	ray := l.ray(pixel.Y*l.size.X + pixel.X)
	return mgl64.Vec3{ray[0] * z, -ray[1] * z, -z}
}

// Distances turns a map of z into one of distance along each pixel's ray.
func (l *Lens) Distances(depth scene.Map) scene.Map {
	distances := depth
	distances.Values = make([]float32, len(depth.Values))
	for i, z := range depth.Values {
		distances.Values[i] = float32(float64(z) * math.Sqrt(1+l.ray(i).LenSqr()))
	}
	return distances
}

// A Resolution says how many texels of a pinhole there are to a pixel of the lens.
type Resolution int

const (
	// Matched has about one, so that what is measured in pixels keeps its size.
	Matched Resolution = iota
	// Fine has several, so that a pixel's ray seldom passes on one side of an edge
	// and its nearest texel's on the other.
	Fine
)

const (
	// The share of pixels on the wrong side of an edge depends on the pinhole's
	// size and not on the lens's, so Fine aims at a number of texels.
	fineTexels = 6 << 20
	// maxDensity keeps a small picture quick to draw.
	maxDensity = 7
	// maxGrowth is the most texels for each pixel of a large picture.
	maxGrowth = 4
	// border is the texels around the rays, from which slopes are taken.
	border = 3
)

// A Pinhole is one picture to draw.
type Pinhole struct {
	Size image.Point
	// Density is how many texels there are across a pixel, where pixels are smallest.
	Density float64

	lens             *Lens
	ring             uint8
	focal, principal mgl64.Vec2
}

// Pinholes returns the pictures that cover the lens's, from the widest inwards.
// None is larger than maxSide.
func (l *Lens) Pinholes(resolution Resolution, maxSide int) (pinholes []Pinhole) {
	for n := maxRings - 1; n >= 0; n-- {
		r := &l.rings[n]
		if r.pixels == 0 {
			continue
		}
		spacing := r.spacing
		if spacing == 0 || math.IsInf(spacing, 1) { // a ring of one pixel has no spacing
			spacing = 1
		}
		matched := l.focal.Mul(1 / spacing)
		width, height := (r.high[0]-r.low[0])*matched[0]+1, (r.high[1]-r.low[1])*matched[1]+1
		densityFor := func(texels int) float64 { return math.Sqrt(float64(texels) / (width * height)) }
		density := 1.0
		if resolution == Fine {
			density = mgl64.Clamp(densityFor(fineTexels), 1, maxDensity)
		}
		density = min(density, densityFor(max(fineTexels, maxGrowth*len(l.rays))), float64(maxSide-2*border-1)/max(width, height))

		focal := matched.Mul(density)
		pinholes = append(pinholes, Pinhole{
			Size:    image.Pt(int(width*density)+2*border+1, int(height*density)+2*border+1),
			Density: density, lens: l, ring: uint8(n), focal: focal,
			principal: mgl64.Vec2{border + 0.5 - r.low[0]*focal[0], border + 0.5 - r.low[1]*focal[1]},
		})
	}
	return pinholes
}

// Framing returns f with the pinhole's intrinsics in place of its own.
func (p Pinhole) Framing(f scene.Framing) scene.Framing {
	intrinsics := camerafile.Intrinsics{FX: p.focal[0], FY: p.focal[1], CX: p.principal[0] - 0.5, CY: p.principal[1] - 0.5}
	own := intrinsics.Framing(p.Size.X, p.Size.Y)
	f.FOV, f.Shift, f.PixelAspect = own.FOV, own.Shift, own.PixelAspect
	return f
}
