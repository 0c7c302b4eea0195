package scene

import (
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
)

const (
	// coreReach is how far the bulk extends, as a multiple of the distance from
	// its middle that holds nearly all primitives.
	coreReach = 3
	// leastShrinkage is how many times smaller strays must make a model look
	// before they are left out of the frame.
	leastShrinkage = 4
	// visibleSolidAngle is the area over the squared distance at which far
	// triangles are scenery, such as a ground or a sky. A cube reaches it when
	// its side is 4% of its distance.
	visibleSolidAngle = 0.01
	// partShare is the share of the bulk's surface at which far triangles are a
	// second part of the model, if there are more than a handful.
	partShare = 0.5
	handful   = 8
)

// mostStrays returns how many of n primitives may be strays: a tenth, or a
// handful in a very small model.
func mostStrays(n int) int { return max(n/10, min(n/4, handful)) }

// Bulk returns the box, in model space, around all of s but a few far strays,
// such as a scanner's noise or a placeholder at zero, and the number of triangles
// and points that it leaves out. If there are none, it returns bounds, which is
// the result of [Scene.Bounds]. A placeholder is one stray however often it is repeated.
func (s *Scene) Bulk(bounds Box) (bulk Box, strays int) {
	sample := vectors.Distinct(s.sampleCorners(math.Inf(1)))
	if len(sample) == 0 {
		return bounds, 0
	}
	middle, core := vectors.Core(sample, mostStrays(len(sample))*5/4)
	// Most models end here, without a visit to each primitive.
	if core[0] != core[1] && bounds.Radius() <= leastShrinkage*(Box{core[0], core[1]}).Radius() {
		return bounds, 0
	}
	shells := s.shellsAround(middle)
	kept := shellsInBulk(shells)
	bulk = EmptyBox()
	for _, shell := range shells[:kept] {
		bulk = bulk.Union(shell.box)
	}
	for _, shell := range shells[kept:] {
		strays += shell.primitives
	}
	if strays == 0 || bulk.Min == bulk.Max || bounds.Radius() <= leastShrinkage*bulk.Radius() {
		return bounds, 0
	}
	return bulk.moved(s.Origin), strays
}

// sampleCorners returns a corner, in scene space, of evenly spaced primitives, unless they are longer than a limit.
func (s *Scene) sampleCorners(longest float64) (sample []mgl64.Vec3) {
	const wanted = 1024
	triangles, points := s.Counts()
	stride, next := (triangles+points)/wanted+1, 0
	for _, instance := range s.Instances {
		mesh, transform := instance.Mesh, vectors.WidenMatrix(instance.Transform)
		each := mesh.cornersEach()
		for ; next < mesh.primitives(); next += stride {
			corner, other := mesh.placed(next*each+len(sample)%each, &transform), mesh.placed(next*each+(len(sample)+1)%each, &transform)
			if !(other.Sub(corner).Len() > longest) {
				sample = append(sample, corner)
			}
		}
		next -= mesh.primitives()
	}
	return sample
}

// A shell sums up the primitives whose farthest corner is at about one distance
// from the model's middle.
type shell struct {
	distance   float64 // the greatest
	primitives int
	// distinct leaves out each primitive that only repeats the shell's last.
	distinct   int
	last       triangle
	box        Box
	solidAngle float64
	// surface is like area, but a long sliver counts only as much as it is wide.
	// One vertex that has flown off makes slivers of great area.
	surface float64
}

// shellsAround sorts the primitives into shells, each √2 times as far from middle
// as the last. It returns those that hold any, from the inside out.
func (s *Scene) shellsAround(middle mgl64.Vec3) []shell {
	const exponents, mantissaBits = 1 << 11, 52 // of a float64
	shells := slices.Repeat([]shell{{box: EmptyBox()}}, exponents)
	for _, instance := range s.Instances {
		mesh, transform := instance.Mesh, vectors.WidenMatrix(instance.Transform)
		each := mesh.cornersEach()
		for i := range mesh.primitives() {
			var corners [3]mgl64.Vec3
			var squared float64
			for c := range each {
				corners[c] = mesh.placed(i*each+c, &transform)
				squared = max(squared, corners[c].Sub(middle).LenSqr())
			}
			if !(squared > 0) {
				continue // placeholders may be most of a scan, and say nothing of its size
			}
			shells[math.Float64bits(squared)>>mantissaBits].add(corners[:each], squared)
		}
	}
	return slices.DeleteFunc(shells, func(s shell) bool { return s.primitives == 0 })
}

func (s *shell) add(corners []mgl64.Vec3, squaredDistance float64) {
	s.primitives++
	if s.primitives == 1 || !slices.Equal(corners, s.last[:len(corners)]) {
		s.distinct++
		copy(s.last[:], corners)
	}
	s.distance = max(s.distance, math.Sqrt(squaredDistance))
	for _, corner := range corners {
		s.box.include(corner)
	}
	if len(corners) < 3 {
		return
	}
	a, b, c := corners[1].Sub(corners[0]), corners[2].Sub(corners[1]), corners[0].Sub(corners[2])
	if twiceArea := a.Cross(b).Len(); twiceArea > 0 {
		s.solidAngle += twiceArea / 2 / squaredDistance
		s.surface += twiceArea * twiceArea / max(a.LenSqr(), b.LenSqr(), c.LenSqr())
	}
}

// shellsInBulk returns how many shells, from the inside, belong to the model itself.
func shellsInBulk(shells []shell) (kept int) {
	total := 0
	for _, s := range shells {
		total += s.distinct
	}
	outside, reach, surface := total, 0.0, 0.0
	for i, s := range shells {
		scenery := s.solidAngle > visibleSolidAngle || s.distinct > handful && s.surface > partShare*surface
		if outside > mostStrays(total) || scenery {
			reach = coreReach * s.distance
		}
		if s.distance <= reach {
			kept, surface = i+1, surface+s.surface
		}
		outside -= s.distinct
	}
	return kept
}
