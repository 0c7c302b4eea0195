package reference

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/go-gl/mathgl/mgl64"

	"github.com/depthlookup/depthlookup/scene"
)

// A surface is what the ray through a pixel's centre hits.
type surface struct {
	x, y int
	z    float64
	// normal is the triangle's own, of unit length and facing the camera.
	normal mgl64.Vec3
	// lifted is just off the surface, in scene space. Further rays start there.
	lifted mgl64.Vec3
}

// trace returns a map in which measure has filled in each pixel that shows a
// surface. The rest hold background.
func (t *Tracer) trace(ctx context.Context, view scene.View, background []float32, measure func(s surface, pixel []float32)) (scene.Map, error) {
	if view.Width < 1 || view.Height < 1 {
		return scene.Map{}, fmt.Errorf("cannot trace a view of %d×%d pixels", view.Width, view.Height)
	}
	if !(view.Near >= 0 && view.Near < view.Far) {
		return scene.Map{}, fmt.Errorf("cannot trace from a near plane at %g to a far plane at %g", view.Near, view.Far)
	}
	channels := len(background)
	values := slices.Repeat(background, view.Width*view.Height)
	lens := newLens(view, t.origin)

	var rowsTaken atomic.Int64
	takeRow := func() int { return int(rowsTaken.Add(1) - 1) }
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for y := takeRow(); y < view.Height; y = takeRow() {
				for x := 0; x < view.Width && ctx.Err() == nil; x++ {
					if s, ok := t.surfaceAt(&lens, x, y); ok {
						measure(s, values[(y*view.Width+x)*channels:][:channels])
					}
				}
			}
		})
	}
	workers.Wait()
	if err := ctx.Err(); err != nil {
		return scene.Map{}, err
	}
	return scene.Map{Width: view.Width, Height: view.Height, Channels: channels, Values: values}, nil
}

func (t *Tracer) surfaceAt(l *lens, x, y int) (surface, bool) {
	origin, direction := l.through(float64(x)+0.5, float64(y)+0.5)
	r := newRay(origin, direction, l.view.Near, l.view.Far)
	hit := t.visible(&r)
	if hit == nil {
		return surface{}, false
	}
	normal := hit.normal().Normalize()
	if normal.Dot(direction) > 0 {
		normal = normal.Mul(-1)
	}
	point := origin.Add(direction.Mul(r.far))
	return surface{x: x, y: y, z: r.far, normal: normal, lifted: point.Add(normal.Mul(t.lift))}, true
}

// A lens makes a view's rays in scene space.
type lens struct {
	view    scene.View
	eye     mgl64.Vec3
	toScene mgl64.Mat3 // turns a direction from view space
}

func newLens(view scene.View, origin mgl64.Vec3) lens {
	return lens{view, view.Eye.Sub(origin), mgl64.Mat3FromCols(view.Axes())}
}

// through returns the ray at a position in the picture. Its direction advances
// one unit along the view axis, so that distances along it are z.
func (l *lens) through(x, y float64) (origin, direction mgl64.Vec3) {
	start, ahead := l.view.ViewPoint(x, y, 0), l.view.ViewPoint(x, y, 1)
	return l.eye.Add(l.toScene.Mul3x1(start)), l.toScene.Mul3x1(ahead.Sub(start))
}
