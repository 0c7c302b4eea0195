package viewer

import (
	"context"
	"image"
	"slices"

	"github.com/depthlookup/depthlookup/internal/truth"
	"github.com/depthlookup/depthlookup/render"
)

// liveRays trades the reference's noise, about 0.02, against the wait after each move.
const liveRays = 64

const tracing = "Ray tracing the reference…"

// trace keeps a ray-traced answer for the current camera.
type trace struct {
	oracle   truth.Oracle
	question truth.Question
	answer   *render.Reference
	stop     context.CancelFunc
}

func (t *trace) answerFor(size image.Point) *render.Reference {
	if size != image.Pt(t.question.Shot.Width, t.question.Shot.Height) {
		return nil
	}
	return t.answer
}

// tracedMap is the view if it can be traced, and otherwise the effect most likely to be under study.
func (v *viewer) tracedMap() string {
	s := &v.Renderer.Settings
	replaces := func(role render.Role) bool {
		return slices.ContainsFunc(v.Extensions, func(e render.Extension) bool { return e.As == role })
	}
	switch {
	case s.Picture.View.Given && slices.Contains(truth.Maps, s.Picture.View.Value):
		return s.Picture.View.Value
	case replaces(render.AsAO) || s.AO.On && !replaces(render.AsShadow):
		return "ao"
	case replaces(render.AsShadow) || s.Shadows.On:
		return "shadow"
	}
	return "depth"
}

// updateTrace restarts the tracer if the prepared frame has another right answer,
// and reports whether that took an answer away.
func (v *viewer) updateTrace() (dropped bool) {
	t := &v.trace
	if !v.Session.Trace && t.question.Map == "" {
		return false
	}
	var question truth.Question
	if v.Session.Trace {
		question = truth.Ask(v.Renderer, v.tracedMap(), liveRays)
	}
	if question == t.question {
		return false
	}
	cancelTask(t.stop)
	dropped, t.question, t.answer = t.answer != nil, question, nil
	if v.Busy == tracing {
		v.Busy = ""
	}
	if v.Session.Trace {
		v.startTrace(question)
	}
	return dropped
}

func (v *viewer) startTrace(question truth.Question) {
	t := &v.trace
	v.Busy = tracing
	t.stop = v.tasks.run(func(ctx context.Context, post func(func())) {
		answer, err := t.oracle.Answer(ctx, &question)
		post(func() {
			if v.Busy = ""; err != nil {
				v.complain(err)
				return
			}
			t.answer = answer
		})
	})
}
