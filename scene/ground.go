package scene

import (
	"cmp"
	"math"
	"slices"

	"github.com/go-gl/mathgl/mgl64"
)

const (
	// flatShare is the least share of a surface that lies in one plane if it is a flat
	// ground. It is under a half, because a slab has as much beneath as on top.
	flatShare = 0.4
	// An uneven ground has levelShare of its surface within 30° of one direction.
	levelShare, levelCosine = 0.8, 0.866
	// fineness is how many times smaller than a ground's triangles those of a thing on it are.
	fineness = 8
)

// A ground is a surface that makes up most of a scene's area, and on which the rest stands.
type ground struct {
	// within is where it was looked for, and samples are spread evenly over the area there.
	within  Box
	samples []triangle
	// plane holds most of the ground if it is flat, and is otherwise zero.
	plane mgl64.Vec4
	// grain is the radius of its usual triangle.
	grain float64

	// These grow as it takes triangles. Heights are above the plane.
	box             Box
	lowest, highest float64
}

// findGround returns the ground among the triangles within a box that are not yet taken, or nil.
func (s *Scene) findGround(within Box, taken func(*triangle) bool) *ground {
	g := &ground{within: within, box: EmptyBox()}
	g.samples = s.sampleByArea(func(t *triangle) bool { return within.holds(t.bounds()) && !taken(t) })
	if len(g.samples) == 0 {
		return nil
	}
	var radii []float64
	flattest, level := 0.0, 0.0
	for _, sample := range g.samples {
		plane := sample.plane()
		if share := g.shareIn(plane); share > flattest {
			flattest, g.plane = share, plane
		}
		level = max(level, g.shareOf(func(t *triangle) bool { return math.Abs(t.normal().Normalize().Dot(plane.Vec3())) > levelCosine }))
		radii = append(radii, sample.bounds().Radius())
	}
	slices.Sort(radii)
	g.grain = radii[len(radii)/2]
	switch {
	case flattest >= flatShare:
		return g
	case level >= levelShare:
		g.plane = mgl64.Vec4{}
		return g
	}
	return nil
}

// sampleByArea picks a triangle each time that the area so far passes another multiple
// of a step. Whenever that gives too many, every other one goes, and the step doubles.
func (s *Scene) sampleByArea(counts func(*triangle) bool) (samples []triangle) {
	const fewest = 64
	area, step := 0.0, 0.0
	for t := range s.triangles {
		if !counts(t) {
			continue
		}
		if area += t.normal().Len(); !(area < math.Inf(1)) {
			return nil
		}
		for step = cmp.Or(step, area/fewest); step > 0 && area >= step*float64(len(samples)+1); {
			if samples = append(samples, *t); len(samples) == 2*fewest {
				for i := range fewest {
					samples[i] = samples[2*i+1]
				}
				samples, step = samples[:fewest], 2*step
			}
		}
	}
	return samples
}

func (g *ground) shareOf(test func(*triangle) bool) float64 {
	count := 0
	for i := range g.samples {
		if test(&g.samples[i]) {
			count++
		}
	}
	return float64(count) / float64(len(g.samples))
}

func (g *ground) shareIn(plane mgl64.Vec4) float64 {
	return g.shareOf(func(t *triangle) bool { return t.liesIn(&plane) })
}

func (g *ground) isFlat() bool { return g.plane != mgl64.Vec4{} }

// take reports whether a triangle belongs to the ground, and if so adds it.
func (g *ground) take(t *triangle) bool {
	box := t.bounds()
	if !g.within.holds(box) {
		return false
	}
	if !g.isFlat() || !t.liesIn(&g.plane) {
		// Out of the plane, only what is large and low counts, such as a slab's sides and bottom.
		low, high := heights(&g.plane, t[:])
		if box.Radius() < max(g.grain/fineness, fineness*max(-low, high)) {
			return false
		}
		g.lowest, g.highest = min(g.lowest, low), max(g.highest, high)
	}
	g.box = g.box.Union(box)
	return true
}

// top returns the plane of the side that faces a point, or zero if that side is not flat.
func (g *ground) top(facing mgl64.Vec3) mgl64.Vec4 {
	top := g.plane.Sub(mgl64.Vec4{0, 0, 0, g.highest})
	if height(&g.plane, facing) < (g.lowest+g.highest)/2 {
		top = mgl64.Vec4{0, 0, 0, g.lowest}.Sub(g.plane)
	}
	if g.shareIn(top) < flatShare {
		return mgl64.Vec4{}
	}
	return top
}
