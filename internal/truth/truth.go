// Package truth traces the right answer for a frame that was, or will be, drawn.
package truth

import (
	"context"
	"fmt"
	"sync"

	"github.com/depthlookup/depthlookup/passes"
	"github.com/depthlookup/depthlookup/reference"
	"github.com/depthlookup/depthlookup/render"
	"github.com/depthlookup/depthlookup/scene"
)

// Maps are the maps that can be traced.
var Maps = []string{"depth", "normals", "shadow", "ao"}

// A Question is all that decides a map's right answer.
type Question struct {
	Map      string
	Shot     passes.Shot
	AORadius float64
	AORays   int
}

// Ask returns the question that a prepared renderer poses. Two that are equal have one answer.
func Ask(r *render.Renderer, name string, aoRays int) Question {
	q := Question{Map: name, Shot: r.Result().Shot}
	q.Shot.ReverseZ, q.Shot.PointSize = false, 0
	if name != "shadow" {
		q.Shot.ToLight = [3]float64{}
	}
	if q.Shot.Scene.Spin.Len() == 0 {
		q.Shot.Time = 0
	}
	if name == "ao" {
		q.AORadius, q.AORays = r.Settings.AO.RadiusIn(q.Shot.Bounds), aoRays
	}
	return q
}

// An Oracle answers questions one at a time, and keeps its tracer while the scene stays put.
type Oracle struct {
	mu     sync.Mutex
	tracer *reference.Tracer
	scene  *scene.Scene
	time   float64
}

// Answer traces a map.
func (o *Oracle) Answer(ctx context.Context, q *Question) (ref *render.Reference, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	shot := &q.Shot
	if o.tracer == nil || o.scene != shot.Scene || o.time != shot.Time {
		if o.tracer, err = reference.New(ctx, shot.Scene, shot.Time); err != nil {
			return nil, err
		}
		o.scene, o.time = shot.Scene, shot.Time
	}
	ref = &render.Reference{Map: q.Map}
	if ref.Depth, err = o.tracer.Depth(ctx, shot.View); err != nil {
		return nil, err
	}
	switch q.Map {
	case "depth":
		ref.Want = ref.Depth
	case "normals":
		ref.Want, err = o.tracer.Normals(ctx, shot.View)
	case "shadow":
		ref.Want, err = o.tracer.Shadow(ctx, shot.View, shot.ToLight)
	case "ao":
		ref.Want, err = o.tracer.AO(ctx, shot.View, q.AORadius, q.AORays)
	default:
		err = fmt.Errorf("no map is called %q", q.Map)
	}
	return ref, err
}
