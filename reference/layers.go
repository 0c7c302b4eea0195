package reference

import "math"

// Peeled returns a tracer whose camera rays pass through the first surfaces that
// they meet, so that every map is of the surface behind that many. Shadow and AO
// rays still meet everything. The two tracers share their triangles.
func (t *Tracer) Peeled(surfaces int) *Tracer {
	peeled := *t
	peeled.peel = surfaces
	return &peeled
}

// visible returns the triangle that a camera ray shows, or nil, and ends r's span at it.
func (t *Tracer) visible(r *ray) *triangle {
	far := r.far
	hit := t.bvh.nearest(r)
	for peeled := 0; peeled < t.peel && hit != nil; peeled++ {
		// Twin faces are one surface, as are two triangles that are met on their shared edge.
		gap := min(liftShare*r.far, t.lift) + 1e-6*r.far
		r.near, r.far = max(r.far+gap, math.SmallestNonzeroFloat64), far
		hit = t.bvh.nearest(r)
	}
	return hit
}
