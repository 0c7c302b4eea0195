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
	// A terrain has levelShare of its surface within 30° of one direction, and no face as steep as 75°.
	levelShare, levelCosine, steepCosine = 0.8, 0.866, 0.259
	// fineness is how many times smaller than a ground's triangles those of a thing on it are.
	fineness = 8
	// leastHall is how many times larger than the things in it a hall is. Less would fit a model with one fine detail.
	leastHall = 200
)

// A groundKind says how a ground's triangles are told from those of the things on it.
type groundKind int

const (
	flat    groundKind = iota // they lie in one plane
	terrain                   // they are not steep
	hall                      // they are huge, as are those of a sky box or a deep block too
)

// A ground is a surface that makes up most of a scene's area, and on which the rest stands.
type ground struct {
	kind groundKind
	// within is where it was looked for, and samples are spread evenly over the area there.
	within  Box
	samples []triangle
	// plane holds most of a flat ground, and is level on a terrain.
	plane mgl64.Vec4
	// grain is the radius of its usual triangle.
	grain float64

	// box grows as it takes triangles.
	box Box
}

// findGround returns the ground among the triangles within a box that are not yet taken, or nil.
func (s *Scene) findGround(within Box, taken func(*triangle) bool) *ground {
	g := &ground{within: within, box: EmptyBox()}
	g.samples = s.sampleByArea(func(t *triangle) bool { return within.holds(t.bounds()) && !taken(t) })
	if len(g.samples) == 0 {
		return nil
	}
	var radii []float64
	var flattest, mostLevel float64
	var levelPlane mgl64.Vec4
	for _, sample := range g.samples {
		plane := sample.plane()
		if share := g.shareIn(plane); share > flattest {
			flattest, g.plane = share, plane
		}
		if share := g.shareOf(func(t *triangle) bool { return t.cosineTo(&plane) > levelCosine }); share > mostLevel {
			mostLevel, levelPlane = share, plane
		}
		radii = append(radii, sample.bounds().Radius())
	}
	slices.Sort(radii)
	g.grain = radii[len(radii)/2]
	if flattest >= flatShare {
		return g
	}
	if mostLevel >= levelShare {
		g.kind, g.plane = terrain, levelPlane
		return g
	}
	g.kind = hall
	var contents []group
	for t := range s.triangles {
		if box := t.bounds(); box.Min != box.Max && within.holds(box) && !taken(t) && !g.take(t) {
			contents = withGroup(contents, group{box: box, primitives: 1})
			if last := contents[len(contents)-1]; last.isDetailed() && leastHall*last.box.Radius() > within.Radius() {
				return nil // an ordinary model ends here at once
			}
		}
	}
	return g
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

// take reports whether a triangle belongs to the ground, and if so adds it.
func (g *ground) take(t *triangle) bool {
	box := t.bounds()
	switch {
	case !g.within.holds(box):
		return false
	case g.kind == terrain && t.cosineTo(&g.plane) < steepCosine, g.kind == hall && box.Radius() < g.grain/fineness:
		return false
	case g.kind == flat && !t.liesIn(&g.plane):
		// Out of the plane, only what is large and low counts, such as a slab's sides and bottom.
		low, high := heights(&g.plane, t[:])
		if box.Radius() < max(g.grain/fineness, fineness*max(-low, high)) {
			return false
		}
	}
	g.box = g.box.Union(box)
	return true
}

// carries reports whether the first of some groups is a thing that stands on the ground.
// A landscape's steep faces, or a plain model's bolts, lie all over it, and must not pass for one.
func (g *ground) carries(groups []group) bool {
	main, all := groups[0], 0
	for _, other := range groups {
		all += other.primitives
	}
	standsOut := 2*main.primitives >= all || g.kind == terrain && main.box.Radius() < g.grain
	return g.kind == flat || g.within.holds(main.box) && main.primitives >= handful && standsOut
}

// topOf returns the plane of a ground's flat face that has a point above it and all of the ground below, or zero.
func (s *Scene) topOf(g *ground, above mgl64.Vec3) mgl64.Vec4 {
	const leastShare = 0.1 // under a sixth, which is a block's
	if g.kind == terrain {
		return mgl64.Vec4{}
	}
	for _, sample := range g.samples {
		top := sample.plane()
		top = top.Mul(math.Copysign(1, height(&top, above)))
		rises := func(t *triangle) bool {
			_, highest := heights(&top, t[:])
			return highest > t.rounding() && g.take(t)
		}
		if g.shareOf(rises) > 0 || g.shareIn(top) < leastShare {
			continue
		}
		for t := range s.triangles {
			if rises(t) {
				return mgl64.Vec4{}
			}
		}
		return top
	}
	return mgl64.Vec4{}
}
