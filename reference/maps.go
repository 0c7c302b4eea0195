package reference

import (
	"context"
	"fmt"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/internal/vectors"
	"github.com/depthlookup/depthlookup/scene"
)

// Depth returns each pixel's distance along the view axis, in model units, and 0
// where nothing lies between the near and far planes.
func (t *Tracer) Depth(ctx context.Context, view scene.View) (scene.Map, error) {
	return t.trace(ctx, view, []float32{0}, func(s surface, pixel []float32) {
		pixel[0] = float32(s.z)
	})
}

// Normals returns the unit normal of each pixel's triangle, in view space and
// facing the camera. The background is 0,0,0.
func (t *Tracer) Normals(ctx context.Context, view scene.View) (scene.Map, error) {
	toView := mgl64.Mat3FromRows(view.Axes())
	return t.trace(ctx, view, []float32{0, 0, 0}, func(s surface, pixel []float32) {
		normal := vectors.Narrow(toView.Mul3x1(s.normal))
		copy(pixel, normal[:])
	})
}

// AO returns the cosine-weighted share of each surface's hemisphere that is free
// within radius, in model units. The background is 1. Each pixel casts the given
// number of rays: the estimate has no bias, and 256 bring its noise under 0.01.
func (t *Tracer) AO(ctx context.Context, view scene.View, radius float64, rays int) (scene.Map, error) {
	if !(radius > 0) {
		return scene.Map{}, fmt.Errorf("the AO radius %g must be above 0", radius)
	}
	if rays < 1 {
		return scene.Map{}, fmt.Errorf("AO needs at least 1 ray a pixel, not %d", rays)
	}
	return t.trace(ctx, view, []float32{1}, func(s surface, pixel []float32) {
		nearby := t.bvh.surroundings(make([]uint32, 0, maxDepth), root, &dome{s.lifted, s.normal, radius})
		directions, free := newHemisphere(s, rays), 0
		for i := range rays {
			if i%checkEvery == 0 && ctx.Err() != nil {
				return
			}
			if r := newRay(s.lifted, directions.next(), 0, radius); !t.bvh.blockedAmong(nearby, &r) {
				free++
			}
		}
		pixel[0] = float32(free) / float32(rays)
	})
}
