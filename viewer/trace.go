package viewer

import (
	"context"
	"image"

	"github.com/depthlookup/depthlookup/effects"
	"github.com/depthlookup/depthlookup/render"
)

// liveRays trades the reference's noise, about 0.02, against the wait after each move.
const liveRays = 64

const tracing = "Ray tracing the reference…"

// trace keeps a ray-traced answer for the current camera.
type trace struct {
	tracer render.ReferenceTracer
	key    render.ReferenceKey
	answer *render.Reference
	stop   context.CancelFunc
}

func (t *trace) answerFor(size image.Point) *render.Reference {
	if size != image.Pt(t.key.View.Width, t.key.View.Height) {
		return nil
	}
	return t.answer
}

// tracedMap is the map that compare would score, or depth while the view is not one that can be traced.
func (v *viewer) tracedMap() string {
	if m, _ := v.Renderer.Map(v.Renderer.ScoredMap()); m.Truth != nil {
		return m.Name
	}
	return effects.Depth
}

// updateTrace restarts the tracer if the prepared frame has another right answer,
// and reports whether that took an answer away.
func (v *viewer) updateTrace() (dropped bool) {
	t := &v.trace
	if v.Session.Trace && v.scene.Image != nil {
		v.Session.Trace = false
		v.complain(render.ErrNothingToTrace)
	}
	if !v.Session.Trace && t.key.Map == "" {
		return false
	}
	var key render.ReferenceKey
	if v.Session.Trace {
		key, _ = v.Renderer.ReferenceKey(v.tracedMap(), liveRays) // that map has a truth
	}
	if key == t.key {
		return false
	}
	cancelTask(t.stop)
	dropped, t.key, t.answer = t.answer != nil, key, nil
	if v.Busy == tracing {
		v.Busy = ""
	}
	if v.Session.Trace {
		v.startTrace(key)
	}
	return dropped
}

func (v *viewer) startTrace(key render.ReferenceKey) {
	t := &v.trace
	v.Busy = tracing
	t.stop = v.tasks.run(func(ctx context.Context, post func(func())) {
		answer, err := t.tracer.Trace(ctx, key)
		post(func() {
			v.Busy = ""
			if err != nil {
				v.complain(err)
				return
			}
			t.answer = answer
		})
	})
}
